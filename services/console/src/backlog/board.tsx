import type { BacklogItemView, BacklogState } from '@rookery/schemas/api';
import { ListTodo } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMe } from '../api/me';
import { useRead } from '../api/queries';
import { FilterBar, SelectFilter, useFilters } from '../ui/filters';
import { Empty, Loaded } from '../ui/loaded';
import { Section } from '../ui/page';
import { ItemCard } from './item-card';
import { Queue } from './queue';
import { STATUSES } from './words';

export function Board(): ReactNode {
  const repositories = useMe().backlog?.repositories ?? [];
  const repository = useFilters().oneOf('repository', repositories);
  const query = useRead('getBacklog', { query: { repository } });
  return (
    <>
      {repositories.length > 1 && (
        <FilterBar>
          <SelectFilter
            name="repository"
            label="Repository"
            all="All repositories"
            values={repositories}
          />
        </FilterBar>
      )}
      <Loaded query={query}>
        {({ items }) =>
          items.length === 0 ? (
            <Empty icon={ListTodo} title="The backlog is empty">
              A scan fills it, and you can add items of your own.
            </Empty>
          ) : (
            <div className="board">
              <Queue items={items.filter(({ state }) => state === 'pending')} />
              <Column items={items} states={['in-progress', 'in-review']} />
              <Column items={items} states={['failed', 'done', 'dismissed']} />
            </div>
          )
        }
      </Loaded>
    </>
  );
}

function Column({
  items,
  states,
}: {
  items: BacklogItemView[];
  states: BacklogState[];
}): ReactNode {
  return (
    <div className="sections">
      {states.map((state) => {
        const shown = items.filter((item) => item.state === state);
        return (
          <Section key={state} title={STATUSES[state].label} count={shown.length}>
            {shown.length === 0 && <p className="none">None</p>}
            <ul className="cards">
              {shown.map((item) => (
                <ItemCard key={item.number} item={item} />
              ))}
            </ul>
          </Section>
        );
      })}
    </div>
  );
}
