import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Answer } from '../api/calls';
import { useMay, useMe } from '../api/me';
import { useRead } from '../api/queries';
import { TaskRow } from '../coding/task-row';
import { RequestRow } from '../membership/request-row';
import { compactText, countOf, numberText } from '../text/format';
import { Loaded } from '../ui/loaded';
import { Page, Section } from '../ui/page';
import { Meter, Notice } from '../ui/status';

type Overview = Answer<'getOverview'>;

export function OverviewPage(): ReactNode {
  const query = useRead('getOverview', {});
  return (
    <Page title="Overview" lead="What waits for you, what runs and what has failed.">
      <Loaded query={query}>
        {(overview) => (
          <div className="sections">
            <Figures overview={overview} />
            <AskingAgents count={overview.waitingAgents} />
            <Stuck overview={overview} />
            <Lists overview={overview} />
          </div>
        )}
      </Loaded>
    </Page>
  );
}

function Figures({ overview }: { overview: Overview }): ReactNode {
  const { membership, coding } = useMe();
  const { waitingForMe, runningTasks, failedRequests, failedTasks, budget } = overview;
  const figure = (label: string, value: string, note: ReactNode): ReactNode => (
    <div className="card figure">
      <dt>{label}</dt>
      <dd>
        <strong>{value}</strong>
        <small>{note}</small>
      </dd>
    </div>
  );
  return (
    <dl className="figures">
      {membership && figure('To decide', numberText(waitingForMe.total), 'membership requests')}
      {coding && figure('Running', numberText(runningTasks.total), 'coding runs')}
      {figure(
        'Failed',
        numberText(failedRequests.total + failedTasks.total),
        'blocked, or in the last 7 days',
      )}
      {budget &&
        figure(
          'Budget left',
          compactText(Math.max(0, budget.weeklyTokens - budget.spent)),
          <>
            of {compactText(budget.weeklyTokens)} tokens a week
            <Meter used={budget.spent} of={budget.weeklyTokens} />
          </>,
        )}
    </dl>
  );
}

function AskingAgents({ count }: { count: number }): ReactNode {
  const { fleet } = useMe();
  const mayAnswer = useMay('answerAttention');
  if (!fleet || !mayAnswer || count === 0) return null;
  const link = (
    <Link className="button" href="/fleet">
      Go to the fleet
    </Link>
  );
  return (
    <Notice tone="warn" action={link}>
      {countOf(count, 'agent')} {count === 1 ? 'waits' : 'wait'} for an answer.
    </Notice>
  );
}

function Stuck({ overview: { parkedEvents, failedEffects } }: { overview: Overview }): ReactNode {
  const mayLook = useMay('listParkedEvents');
  const stuck = [
    parkedEvents > 0 && countOf(parkedEvents, 'parked event'),
    failedEffects > 0 && countOf(failedEffects, 'failed effect'),
  ].filter(Boolean);
  if (!mayLook || stuck.length === 0) return null;
  const link = (
    <Link className="button" href="/operations">
      Look into it
    </Link>
  );
  return (
    <Notice tone="warn" action={link}>
      Rookery has {stuck.join(' and ')}.
    </Notice>
  );
}

function Lists({ overview }: { overview: Overview }): ReactNode {
  const { membership, coding } = useMe();
  const mayDecide = useMay('decideRequest');
  const { waitingForMe, endingSoon, runningTasks, failedRequests, failedTasks } = overview;
  const requests = ({ items }: typeof waitingForMe, decidable: boolean): ReactNode[] =>
    items.map((request) => (
      <RequestRow key={`request ${request.number}`} request={request} decidable={decidable} />
    ));
  const tasks = ({ items }: typeof runningTasks): ReactNode[] =>
    items.map((task) => <TaskRow key={`task ${task.number}`} task={task} />);

  return (
    <>
      {membership && mayDecide && (
        <Some
          title="Waiting for you"
          total={waitingForMe.total}
          rows={requests(waitingForMe, true)}
          all="/requests?state=pending"
        >
          Nothing needs your decision.
        </Some>
      )}
      {coding && (
        <Some
          title="Running now"
          total={runningTasks.total}
          rows={tasks(runningTasks)}
          all="/tasks?state=running"
        >
          No coding run is under way.
        </Some>
      )}
      <Some
        title="Failed or blocked"
        total={failedRequests.total + failedTasks.total}
        rows={[...requests(failedRequests, mayDecide), ...tasks(failedTasks)]}
        all={failedTasks.total > failedTasks.items.length ? '/tasks' : '/requests'}
      >
        Nothing has failed in the last 7 days.
      </Some>
      {membership && (
        <Some
          title="Access that ends soon"
          total={endingSoon.total}
          rows={requests(endingSoon, false)}
          all="/requests?ending=7"
        >
          No timed access ends in the next 7 days.
        </Some>
      )}
    </>
  );
}

interface SomeProps {
  title: string;
  total: number;
  rows: ReactNode[];
  /** Where to find those that do not fit. */
  all: string;
  /** What to say if there are none. */
  children: string;
}

function Some({ title, total, rows, all, children }: SomeProps): ReactNode {
  return (
    <Section
      title={title}
      count={total}
      aside={total > rows.length && <Link href={all}>See all</Link>}
    >
      {rows.length > 0 ? <ul className="card">{rows}</ul> : <p className="none">{children}</p>}
    </Section>
  );
}
