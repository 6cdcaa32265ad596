import type { TaskView } from '@rookery/schemas/api';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { type ItemOf, read } from '../api/calls';
import { queries } from '../api/queries';
import { numberText } from '../text/format';
import { Button } from '../ui/button';
import { Loaded } from '../ui/loaded';
import { StatusIcon } from '../ui/status';
import { Message, TurnView } from './turn-view';
import { turnsOf } from './turns';

type Entry = ItemOf<'readTranscript'>;

const TURNS_AT_ONCE = 200;
const NEAR_END_PX = 48;

/** A transcript only grows, so only what is new is read. */
async function readOn(number: number, known: Entry[] = []): Promise<Entry[]> {
  let entries = known;
  for (;;) {
    const query = { cursor: entries.at(-1)?.position.toString(), limit: 200 };
    const { items, nextCursor } = await read('readTranscript', { params: { number }, query });
    if (items.length > 0) entries = [...entries, ...items];
    if (items.length === 0 || nextCursor === null) return entries;
  }
}

interface TranscriptProps {
  task: TaskView;
  /** The task is running, but its agent is not at work. */
  isWaiting?: boolean;
}

export function Transcript(props: TranscriptProps): ReactNode {
  const { task } = props;
  const queryKey = ['readTranscript', task.number];
  const query = useQuery({
    queryKey,
    queryFn: () => readOn(task.number, queries.getQueryData<Entry[]>(queryKey)),
    structuralSharing: false,
  });
  return <Loaded query={query}>{(entries) => <Turns {...props} entries={entries} />}</Loaded>;
}

function Turns({ task, isWaiting, entries }: TranscriptProps & { entries: Entry[] }): ReactNode {
  const running = task.state === 'running';
  const turns = useMemo(() => turnsOf(entries), [entries]);
  const [skipped, setSkipped] = useState(Math.max(0, turns.length - TURNS_AT_ONCE));

  // It follows the newest turn, until the reader scrolls away from it.
  const pane = useRef<HTMLDivElement>(null);
  const following = useRef(running || skipped > 0);
  useLayoutEffect(() => {
    if (following.current) pane.current?.scrollTo(0, pane.current.scrollHeight);
  }, [turns]);

  return (
    <div
      ref={pane}
      className="card transcript"
      role="region"
      aria-label="Transcript"
      tabIndex={0}
      onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
        following.current = scrollHeight - scrollTop - clientHeight < NEAR_END_PX;
      }}
    >
      <Message from={task.requester.name} text={task.text} />
      {skipped > 0 && (
        <Button onClick={() => setSkipped(Math.max(0, skipped - TURNS_AT_ONCE))}>
          Show earlier ({numberText(skipped)} more)
        </Button>
      )}
      {turns.slice(skipped).map(({ key, part, result }) => (
        <TurnView key={key} part={part} result={result} running={running} />
      ))}
      {running && !isWaiting && (
        <p className="working">
          <StatusIcon tone="busy" /> Working…
        </p>
      )}
      {!running && turns.length === 0 && <p className="muted">The agent did not start.</p>}
    </div>
  );
}
