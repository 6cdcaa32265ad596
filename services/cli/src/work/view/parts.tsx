import { progressOf } from '@rookery/rules/plans';
import type { PlanRun } from '@rookery/schemas';
import { Text } from 'ink';
import type { ReactElement } from 'react';
import { oneLine } from '../../remote/terminal';
import type { RunView } from '../follow';
import { elapsedText } from '../summary';
import { type Row, TABS } from './tabs';

const COLOURS = { good: 'green', bad: 'red', warning: 'yellow', busy: 'cyan', quiet: undefined };
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumFractionDigits: 1 });

/** From the fullest wording to the shortest. */
const KEYS = {
  working: [
    '1-4 tabs · ↑↓ scroll · s stop after task · d detach · Ctrl+C stop now',
    's stop after task · d detach · ^C stop',
    's stop after · d detach · ^C',
  ],
  'after-task': [
    'Stopping after this task · s keep going · d detach · Ctrl+C stop now',
    'Stopping after this task · s keep going',
    'Last task · s keep going',
  ],
  now: ['Stopping now… · Ctrl+C leaves without waiting', 'Stopping now…'],
};

interface Frame {
  view: RunView;
  columns: number;
}

function fitting(wordings: string[], columns: number): string {
  return wordings.find(({ length }) => length <= columns) ?? wordings.at(-1) ?? '';
}

export function Line({ text, tone }: Row): ReactElement {
  return (
    <Text wrap="truncate-end" color={tone && COLOURS[tone]} dimColor={tone === 'quiet'}>
      {text || ' '}
    </Text>
  );
}

export function Header({ view: { run }, columns }: Frame): ReactElement {
  const { done, total } = progressOf(run);
  const count = ` ${done}/${total}`;
  const width = Math.max(0, columns - count.length);
  const filled = total > 0 ? Math.round((width * done) / total) : 0;
  const current = run.iterations.at(-1);
  return (
    <>
      <Text wrap="truncate-end">
        <Text bold>Plan run #{run.number}</Text>
        <Text dimColor> in {oneLine(run.repository.name)}</Text>
        {run.branch && <Text dimColor>, on {oneLine(run.branch)}</Text>}
      </Text>
      <Text wrap="truncate-start">
        <Text color="green">{'█'.repeat(filled)}</Text>
        <Text dimColor>{'░'.repeat(width - filled)}</Text>
        {count}
      </Text>
      <Text wrap="truncate-end" bold>
        {current ? oneLine(`${current.id}: ${current.title}`) : ' '}
      </Text>
    </>
  );
}

export function TabBar({ chosen, columns }: { chosen: number; columns: number }): ReactElement {
  const label = (name: string, index: number): string => `${index + 1} ${name}`;
  const fits = TABS.map(({ name }, index) => ` ${label(name, index)} `).join('').length <= columns;
  return (
    <Text wrap="truncate-end">
      {TABS.map(({ name }, index) =>
        // The brackets show it where there is no colour.
        index === chosen ? (
          <Text key={name} inverse>{`[${label(name, index)}]`}</Text>
        ) : (
          <Text key={name}>{` ${fits ? label(name, index) : index + 1} `}</Text>
        ),
      )}
    </Text>
  );
}

export function Footer({
  view: { run, tasks, tokens },
  columns,
  stopping,
  trouble,
}: Frame & { stopping: PlanRun['stopping']; trouble?: string }): ReactElement {
  const read = compact.format(tokens.input + tokens.cacheWrite + tokens.cacheRead);
  const written = compact.format(tokens.output);
  const step = tasks.at(-1)?.steps.find(({ status }) => status === 'running')?.name;
  const spent = `${elapsedText(run)} · ${read} tokens in, ${written} out`;
  const figures = [step ? `${spent} · ${step}` : spent, spent, spent.replace(' tokens', '')];
  return (
    <>
      <Line text={fitting(figures, columns)} />
      {trouble ? (
        <Line text={oneLine(trouble)} tone="bad" />
      ) : (
        <Line
          text={fitting(KEYS[stopping ?? 'working'], columns)}
          tone={stopping ? 'warning' : 'quiet'}
        />
      )}
    </>
  );
}
