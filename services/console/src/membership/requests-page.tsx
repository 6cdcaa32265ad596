import { REQUEST_STATES, type RequestView } from '@rookery/schemas/api';
import { Check, Plus, UserPlus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useMay, useMe } from '../api/me';
import { usePages } from '../api/queries';
import { countOf } from '../text/format';
import { Button, DialogButton } from '../ui/button';
import { FilterBar, NoMatches, SelectFilter, TextFilter, useFilters } from '../ui/filters';
import { Empty, PagedList } from '../ui/loaded';
import { Page } from '../ui/page';
import { type Batch, BulkDecision } from './bulk-decision';
import { NewRequest } from './new-request';
import { RequestRow } from './request-row';
import { STATUSES } from './words';

const STATES = [...REQUEST_STATES, 'blocked'] as const;
const ENDING_DAYS = ['1', '7', '30'];

export function RequestsPage(): ReactNode {
  const teams = useMe().membership?.teams ?? [];
  const mayCreate = useMay('createRequests');
  const mayDecide = useMay('decideRequest');
  const filters = useFilters();
  const requests = usePages('listRequests', {
    query: {
      state: filters.oneOf('state', STATES),
      team: filters.oneOf('team', teams),
      search: filters.get('search'),
      endingWithinDays: Number(filters.oneOf('ending', ENDING_DAYS)) || undefined,
    },
  });

  const [ticked, setTicked] = useState<number[]>([]);
  const [batch, setBatch] = useState<Batch>();
  const open = (mayDecide && requests.data?.filter(({ verbs }) => verbs.includes('approve'))) || [];
  // What a filter hides, or someone else has decided, is no longer chosen.
  const chosen = open.filter(({ number }) => ticked.includes(number));
  const choose = (some: RequestView[]): void => setTicked(some.map(({ number }) => number));

  const head = open.length > 0 && (
    <div className="selection">
      <label>
        <input
          type="checkbox"
          aria-label="Select all pending"
          checked={chosen.length === open.length}
          ref={(box) => void (box && (box.indeterminate = chosen.length % open.length > 0))}
          onChange={({ target }) => choose(target.checked ? open : [])}
        />
        {chosen.length > 0 ? `${chosen.length} selected` : 'Select all pending'}
      </label>
      {chosen.length > 0 && (
        <div className="actions">
          <Button onClick={() => setBatch({ verb: 'reject', requests: chosen })}>Reject</Button>
          <Button
            look="primary"
            icon={Check}
            onClick={() => setBatch({ verb: 'approve', requests: chosen })}
          >
            Approve
          </Button>
        </div>
      )}
    </div>
  );

  const checkbox = (request: RequestView): ReactNode =>
    open.includes(request) ? (
      <input
        type="checkbox"
        aria-label={`Select #${request.number}`}
        checked={chosen.includes(request)}
        onChange={({ target }) =>
          choose(
            target.checked ? [...chosen, request] : chosen.filter((other) => other !== request),
          )
        }
      />
    ) : (
      <span />
    );

  return (
    <Page
      title="Requests"
      lead="Who should join or leave which team."
      actions={
        mayCreate && (
          <DialogButton
            look="primary"
            icon={Plus}
            dialog={(close) => <NewRequest onClose={close} />}
          >
            New request
          </DialogButton>
        )
      }
    >
      <FilterBar>
        <TextFilter name="search" label="Search by name or address" maxLength={200} />
        <SelectFilter
          name="state"
          label="State"
          all="All states"
          values={STATES}
          labelOf={(state) => STATUSES[state].label}
        />
        <SelectFilter name="team" label="Team" all="All teams" values={teams} />
        <SelectFilter
          name="ending"
          label="End of access"
          all="Any end"
          values={ENDING_DAYS}
          labelOf={(days) => `Ends within ${countOf(Number(days), 'day')}`}
        />
      </FilterBar>
      <PagedList
        query={requests}
        label="Requests"
        head={head}
        row={(request) => (
          <RequestRow
            key={request.number}
            request={request}
            checkbox={open.length > 0 && checkbox(request)}
          />
        )}
        empty={
          filters.any ? (
            <NoMatches />
          ) : (
            <Empty icon={UserPlus} title="No requests yet">
              Write <code>@Rookery add ann@example.com</code> in Teams or Slack, and it shows up
              here.
            </Empty>
          )
        }
      />
      {batch && <BulkDecision {...batch} onClose={() => setBatch(undefined)} />}
    </Page>
  );
}
