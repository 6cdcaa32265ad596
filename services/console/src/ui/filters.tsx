import { type LucideIcon, Search, SearchX } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useLocation, useSearch } from 'wouter';
import { Button } from './button';
import { Options } from './form';
import { Empty } from './loaded';

const TYPING_PAUSE_MS = 250;

export interface Filters {
  get: (name: string) => string | undefined;
  /** Ignores a value that is not one of `values`, as in an address that was edited by hand. */
  oneOf: <Value extends string>(name: string, values: readonly Value[]) => Value | undefined;
  set: (name: string, value: string) => void;
  clear: () => void;
  any: boolean;
}

/** Filters live in the address, so that a view can be shared and survives a reload. */
export function useFilters(): Filters {
  const [path, navigate] = useLocation();
  useSearch(); // It gives the query decoded once too often, so it serves only to follow changes.
  const current = new URLSearchParams(location.search);
  return {
    get: (name) => current.get(name)?.trim() || undefined,
    oneOf: (name, values) => values.find((value) => value === current.get(name)),
    set(name, value) {
      const next = new URLSearchParams(location.search);
      if (value) next.set(name, value);
      else next.delete(name);
      navigate(next.size > 0 ? `${path}?${next}` : path, { replace: true });
    },
    clear: () => navigate(path, { replace: true }),
    any: current.size > 0,
  };
}

export function FilterBar({ children }: { children: ReactNode }): ReactNode {
  const { any, clear } = useFilters();
  return (
    <div className="filters" role="search">
      {children}
      {any && (
        <Button look="quiet" onClick={clear}>
          Clear filters
        </Button>
      )}
    </div>
  );
}

interface SelectFilterProps<Value> {
  name: string;
  label: string;
  all: string;
  values: readonly Value[];
  labelOf?: (value: Value) => string;
}

export function SelectFilter<Value extends string>(props: SelectFilterProps<Value>): ReactNode {
  const { name, label, all, values, labelOf } = props;
  const { oneOf, set } = useFilters();
  return (
    <select
      aria-label={label}
      value={oneOf(name, values) ?? ''}
      onChange={({ target }) => set(name, target.value)}
    >
      <option value="">{all}</option>
      <Options values={values} label={labelOf} />
    </select>
  );
}

interface TextFilterProps {
  name: string;
  label: string;
  maxLength: number;
  icon?: LucideIcon;
}

export function TextFilter(props: TextFilterProps): ReactNode {
  const { name, label, maxLength, icon: Icon = Search } = props;
  const { get, set } = useFilters();
  // Held here only until typing pauses.
  const [typed, setTyped] = useState<string>();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);

  function type(text: string): void {
    setTyped(text);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      set(name, text);
      setTyped(undefined);
    }, TYPING_PAUSE_MS);
  }

  // `get` trims, which would eat the space between two words as they are typed.
  const stored = get(name) && new URLSearchParams(location.search).get(name);
  return (
    <div className="text-filter">
      <Icon />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={maxLength}
        value={typed ?? stored ?? ''}
        onChange={({ target }) => type(target.value)}
      />
    </div>
  );
}

export function NoMatches(): ReactNode {
  return (
    <Empty icon={SearchX} title="Nothing matches">
      Change or clear the filters to see more.
    </Empty>
  );
}
