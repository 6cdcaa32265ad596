import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { type ItemOf, write } from '../api/calls';
import { usePages, useRead } from '../api/queries';
import { labelOf } from '../text/format';
import { ActionButton, Button } from '../ui/button';
import { RunLink } from '../ui/links';
import { Loaded, PagedList } from '../ui/loaded';
import { Page, Section } from '../ui/page';
import { Row } from '../ui/row';
import { Badge, type Status, StatusIcon } from '../ui/status';
import { Time } from '../ui/time';

const STATES: Record<ItemOf<'listConnections'>['state'], Status> = {
  up: { label: 'Up', tone: 'good' },
  down: { label: 'Down', tone: 'bad' },
  off: { label: 'Off', tone: 'plain' },
};

export function OperationsPage(): ReactNode {
  return (
    <Page title="Operations" lead="What is stuck, and what Rookery depends on.">
      <div className="sections">
        <FailedEffects />
        <ParkedEvents />
        <Connections />
      </div>
    </Page>
  );
}

function Connections(): ReactNode {
  const query = useRead('listConnections', {});
  const again = (
    <Button
      look="quiet"
      icon={RotateCw}
      busy={query.isFetching}
      onClick={() => void query.refetch()}
    >
      Check again
    </Button>
  );
  return (
    <Section title="Connections" aside={again}>
      <Loaded query={query}>
        {({ items }) => (
          <ul className="tiles">
            {items.map(({ name, state, detail }) => (
              <li key={name} className="card padded">
                <div className="spread">
                  <strong>{name}</strong>
                  <Badge {...STATES[state]} />
                </div>
                <small>{detail}</small>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </Section>
  );
}

function FailedEffects(): ReactNode {
  const query = usePages('listFailedEffects', { query: {} });
  return (
    <Section title="Failed effects">
      <PagedList
        query={query}
        label="Failed effects"
        empty={
          <AllClear>
            No effect has failed. A message or change that another service did not take would show
            here.
          </AllClear>
        }
        row={({ id, key, kind, error, inDoubt, since, runUrl }) => (
          <Row
            key={id}
            lead={<StatusIcon tone="bad" />}
            title={labelOf(kind.replace('.', ': '))}
            href={requestPathOf(key)}
            detail={
              <>
                First tried <Time at={since} /> · <span className="mono">{key}</span>
              </>
            }
            note={error}
          >
            {inDoubt && <Badge tone="warn" label="May have happened" />}
            <ActionButton
              icon={RotateCw}
              aria-label={`Retry ${key}`}
              perform={() => write('retryFailedEffect', { params: { id } })}
            >
              Retry
            </ActionButton>
            <RunLink url={runUrl} of={key} />
          </Row>
        )}
      />
    </Section>
  );
}

/** A blocked request is retried from its own page, so its effect leads there. */
function requestPathOf(key: string): string | undefined {
  const number = /^membership-(\d+):/.exec(key)?.[1];
  return number && `/requests/${number}`;
}

function ParkedEvents(): ReactNode {
  const query = usePages('listParkedEvents', { query: {} });
  return (
    <Section title="Parked events">
      <PagedList
        query={query}
        label="Parked events"
        empty={
          <AllClear>
            No event is parked. One that could not be handed to Temporal would wait here.
          </AllClear>
        }
        row={({ id, workflowId, receivedAt, error }) => (
          <Row
            key={id}
            lead={<StatusIcon tone="warn" />}
            title={`Event ${id}`}
            detail={
              <>
                Received <Time at={receivedAt} /> · <span className="mono">{workflowId}</span>
              </>
            }
            note={error}
          >
            <ActionButton
              icon={RotateCw}
              aria-label={`Retry event ${id}`}
              perform={() => write('retryParkedEvent', { params: { id } })}
            >
              Retry
            </ActionButton>
          </Row>
        )}
      />
    </Section>
  );
}

function AllClear({ children }: { children: string }): ReactNode {
  return (
    <p className="padded choice muted">
      <StatusIcon tone="good" />
      {children}
    </p>
  );
}
