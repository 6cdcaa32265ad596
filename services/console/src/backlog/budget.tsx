import type { Hold } from '@rookery/schemas/api';
import type { ReactNode } from 'react';
import type { Answer } from '../api/calls';
import { useRead } from '../api/queries';
import { compactText, momentText } from '../text/format';
import { Loaded } from '../ui/loaded';
import { Section } from '../ui/page';
import { Row } from '../ui/row';
import { Badge, Meter, Notice, type Status } from '../ui/status';

type BudgetView = Answer<'getBacklogBudget'>;

const HOLDS: Record<Hold, Status> = {
  'unknown-usage': { label: 'Use unknown', tone: 'bad' },
  budget: { label: 'Waits for the budget', tone: 'warn' },
  manual: { label: 'Works by hand', tone: 'plain' },
  window: { label: 'Waits for its window', tone: 'waiting' },
  blocked: { label: 'Held back by a fault', tone: 'bad' },
};

const tokensText = (tokens: number | null): string =>
  tokens === null ? 'Unknown' : compactText(tokens);

export function Budget(): ReactNode {
  return (
    <Loaded query={useRead('getBacklogBudget', {})}>
      {(budget) => (
        <div className="sections">
          {budget.used === null && (
            <Notice tone="bad">The token ledger cannot be read, so nothing is started.</Notice>
          )}
          <Figures budget={budget} />
          <Section title="Repositories">
            <ul className="card">
              {budget.repositories.map(
                ({ name, used, ceiling, left, hold, opensAt, nextScanAt }) => (
                  <Row
                    key={name}
                    title={name}
                    note={[
                      `${tokensText(used)} used of ${compactText(ceiling)}, ${compactText(left)} left`,
                      opensAt && `Window opens ${momentText(opensAt)}`,
                      nextScanAt && `Next scan ${momentText(nextScanAt)}`,
                    ]
                      .filter(Boolean)
                      .join(' · ')}
                  >
                    <Badge {...(hold ? HOLDS[hold] : { label: 'Free to work', tone: 'good' })} />
                  </Row>
                ),
              )}
            </ul>
          </Section>
        </div>
      )}
    </Loaded>
  );
}

function Figures({ budget }: { budget: BudgetView }): ReactNode {
  const { weeklyTokens, ceiling, reserve, used, reserved, left } = budget;
  const figures: [label: string, tokens: number | null, note: ReactNode][] = [
    ['Ceiling', ceiling, `of ${compactText(weeklyTokens)} tokens a week`],
    ['Used', used, 'by all jobs, in seven days'],
    ['Reserve', reserve, 'kept free for people'],
    ['Held', reserved, 'by what is running'],
    ['Left', left, <Meter used={ceiling - reserve - left} of={ceiling - reserve} />],
  ];
  return (
    <dl className="figures">
      {figures.map(([label, tokens, note]) => (
        <div key={label} className="card figure">
          <dt>{label}</dt>
          <dd>
            <strong>{tokensText(tokens)}</strong>
            <small>{note}</small>
          </dd>
        </div>
      ))}
    </dl>
  );
}
