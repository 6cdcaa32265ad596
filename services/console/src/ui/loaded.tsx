import type { UseInfiniteQueryResult } from '@tanstack/react-query';
import { CloudOff, type LucideIcon, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { explain, hasStatus, mayPass } from '../api/calls';
import { Button } from './button';
import { Notice } from './status';

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
  action?: ReactNode;
}

export function Empty({ icon: Icon, title, children, action }: EmptyProps): ReactNode {
  return (
    <div className="empty">
      <Icon />
      <strong>{title}</strong>
      {children && <p className="prose">{children}</p>}
      {action}
    </div>
  );
}

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: Error | null; refetch: () => Promise<unknown> };
  children: (data: Data) => ReactNode;
}

/** Shows a query's data, or why there is none. Old data stays when a refresh fails. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>): ReactNode {
  const { data, error, refetch } = query;
  const retry = <Button onClick={() => void refetch()}>Try again</Button>;
  if (data !== undefined) {
    return (
      <>
        {error && (
          <Notice tone="warn" role="status" action={retry}>
            This may be out of date. {explain(error)}
          </Notice>
        )}
        {children(data)}
      </>
    );
  }
  if (!error) {
    return (
      <div className="skeleton" role="status" aria-label="Loading">
        <i />
        <i />
        <i />
      </div>
    );
  }
  const missing = hasStatus(error, 404);
  return (
    <div role="alert">
      <Empty
        icon={missing ? SearchX : CloudOff}
        title={missing ? 'Not found' : 'This could not be loaded'}
        action={mayPass(error) && retry}
      >
        {explain(error)}
      </Empty>
    </div>
  );
}

interface PagedListProps<Item> {
  query: UseInfiniteQueryResult<Item[]>;
  label: string;
  empty: ReactNode;
  /** Returns an `li` with a key. */
  row: (item: Item) => ReactNode;
  head?: ReactNode;
}

export function PagedList<Item>(props: PagedListProps<Item>): ReactNode {
  const { query, label, empty, row, head } = props;
  return (
    <Loaded query={query}>
      {(items) => (
        <div className="card" aria-busy={query.isPlaceholderData}>
          {items.length > 0 && head}
          {items.length > 0 ? <ul aria-label={label}>{items.map(row)}</ul> : empty}
          {query.hasNextPage && (
            <div className="card-foot">
              <Button
                look="quiet"
                busy={query.isFetchingNextPage}
                onClick={() => void query.fetchNextPage()}
              >
                Show more
              </Button>
            </div>
          )}
        </div>
      )}
    </Loaded>
  );
}
