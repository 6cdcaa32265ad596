import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Answer } from '../api/calls';
import { compactText, labelOf, numberText } from '../text/format';
import { Facts, Section } from '../ui/page';
import { PersonName } from '../ui/person';
import { Meter, StatusIcon } from '../ui/status';
import { STEP_STATUSES } from './words';

export function TaskAside({ task }: { task: Answer<'getTask'> }): ReactNode {
  const { steps, tokens, branch, continues, summary } = task;
  return (
    <div className="sections">
      {steps.length > 0 && (
        <Section title="Steps">
          <ol className="timeline tight">
            {steps.map(({ name, status }, index) => (
              <li key={index}>
                <StatusIcon {...STEP_STATUSES[status]} />
                {labelOf(name)}
              </li>
            ))}
          </ol>
        </Section>
      )}
      <Section title="Tokens">
        <p>
          {numberText(tokens.charged)}{' '}
          <span className="muted">
            charged
            {tokens.limit !== null &&
              `, ${compactText(Math.max(0, tokens.limit - tokens.charged))} left`}
          </span>
        </p>
        {tokens.limit !== null && <Meter used={tokens.charged} of={tokens.limit} />}
        <Facts
          facts={[
            ['Model calls', numberText(tokens.calls)],
            ['Input', numberText(tokens.input)],
            ['Output', numberText(tokens.output)],
            ['Cache read', numberText(tokens.cacheRead)],
            ['Cache write', numberText(tokens.cacheWrite)],
          ]}
        />
      </Section>
      <Section title="Details">
        <Facts
          facts={[
            ['Asked by', <PersonName {...task.requester} />],
            ['Agent', task.agent],
            ['Blueprint', task.blueprint],
            ['Branch', branch && <span className="mono">{branch}</span>],
            ['Follows', continues && <Link href={`/tasks/${continues}`}>Task #{continues}</Link>],
          ]}
        />
      </Section>
      {summary && (
        <Section title="The agent's summary">
          <p className="prose muted">{summary}</p>
        </Section>
      )}
    </div>
  );
}
