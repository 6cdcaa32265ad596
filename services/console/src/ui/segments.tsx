import type { LucideIcon } from 'lucide-react';
import { type ReactNode, useId } from 'react';

interface SegmentsProps<Value> {
  label: string;
  value: Value;
  options: { value: Value; label: string; icon?: LucideIcon }[];
  onChange: (value: Value) => void;
}

export function Segments<Value extends string>(props: SegmentsProps<Value>): ReactNode {
  const name = useId();
  return (
    <div className="segments" role="radiogroup" aria-label={props.label}>
      {props.options.map(({ value, label, icon: Icon }) => (
        <label key={value} title={Icon && label}>
          <input
            type="radio"
            name={name}
            aria-label={label}
            checked={value === props.value}
            onChange={() => props.onChange(value)}
          />
          {Icon ? <Icon /> : label}
        </label>
      ))}
    </div>
  );
}
