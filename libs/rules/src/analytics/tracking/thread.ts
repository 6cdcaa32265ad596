import type { Observation, Signal, SignalType, ThreadState, Turn, Wait } from '@rookery/schemas';
import { MINUTE } from '../working-time';
import { MEMORY_MS, signalAt, type TeamRules } from './team-rules';
import { afterTurn, startedBy, whenDue } from './waits';

/** Messages that arrive out of order by less than this are judged in their true order. */
export const SETTLE_MS = 10 * MINUTE;

/** Bounds the size of a state, however busy its thread. */
const MAX_REMEMBERED = 50;

const NEW_THREAD: ThreadState = { seen: [], unsettled: [], waits: [], length: 0, resolved: false };

export interface Step {
  /** Null when there is nothing to remember. */
  state: ThreadState | null;
  signals: Signal[];
}

/** Takes one message into its thread. A repeat, or a bot's message, changes nothing. */
export function observe(state: ThreadState | null, message: Observation, rules: TeamRules): Step {
  const { author, time } = message;
  const thread = { ...(state ?? NEW_THREAD) };
  if (author === null || thread.seen.some((seen) => seen.time === time && seen.author === author)) {
    return { state, signals: [] };
  }
  thread.seen = inOrder(thread.seen, { author, time }).slice(-MAX_REMEMBERED);
  thread.unsettled = inOrder(thread.unsettled, turnOf(author, message));
  const signals = signalsOfMessage(message, rules);
  settle(thread, time - SETTLE_MS, signals, rules);
  return { state: thread, signals };
}

/** Lets time pass. How often it runs changes when signals appear, never what they say. */
export function sweep(state: ThreadState, now: number, rules: TeamRules): Step {
  const thread = { ...state, seen: state.seen.filter(({ time }) => time > now - MEMORY_MS) };
  const signals: Signal[] = [];
  settle(thread, now - SETTLE_MS, signals, rules);
  expire(thread, now - SETTLE_MS, signals, rules);
  return { state: thread.seen.length > 0 || isWaiting(thread) ? thread : null, signals };
}

/** The first time at which a sweep has something to report or to forget. */
export function nextSweepAt({ seen, unsettled, waits }: ThreadState): number {
  return Math.min(
    ...seen.map(({ time }) => time + MEMORY_MS),
    ...unsettled.map(({ time }) => time + SETTLE_MS),
    ...waits.map(({ due }) => due + SETTLE_MS + 1),
  );
}

export function isWaiting({ unsettled, waits }: ThreadState): boolean {
  return unsettled.length + waits.length > 0;
}

/** Fields are copied by name, so that nothing else a caller passes can reach a stored state. */
function turnOf(author: string, { mentions, time, traits }: Observation): Turn {
  const { request, requestConfidence, task, hasOwner, hasDeadline, resolves } = traits;
  return {
    author,
    mentions: [...new Set(mentions)].filter((person) => person !== author),
    time,
    request,
    requestConfidence: Math.round(requestConfidence * 10) / 10,
    task,
    hasOwner,
    hasDeadline,
    resolves,
  };
}

function signalsOfMessage({ time, traits }: Observation, rules: TeamRules): Signal[] {
  const types: SignalType[] = ['message', ...traits.themes.map((name) => `theme_${name}` as const)];
  if (!rules.calendar.isWorking(time)) types.push('after_hours');
  const signals = types.map((type) => signalAt(time, type, 1, rules));
  if (rules.friction && traits.friction !== undefined) {
    signals.push(signalAt(time, 'friction', traits.friction, rules));
  }
  return signals;
}

function inOrder<T extends { time: number }>(list: T[], item: T): T[] {
  return list.toSpliced(list.findLastIndex(({ time }) => time <= item.time) + 1, 0, item);
}

// The functions below work on the caller's shallow copy: they replace its arrays, never edit them.

function settle(thread: ThreadState, upTo: number, signals: Signal[], rules: TeamRules): void {
  const overflow = thread.unsettled.length - MAX_REMEMBERED;
  const ready = thread.unsettled.filter(({ time }, index) => time <= upTo || index < overflow);
  thread.unsettled = thread.unsettled.slice(ready.length);
  for (const turn of ready) {
    expire(thread, turn.time, signals, rules);
    take(thread, turn, signals, rules);
  }
}

function take(thread: ThreadState, turn: Turn, signals: Signal[], rules: TeamRules): void {
  const report = (type: SignalType, { confidence }: Wait) =>
    signals.push(signalAt(turn.time, type, confidence, rules));

  thread.waits = thread.waits.flatMap((wait) => {
    const outcome = afterTurn(wait, turn, rules);
    if (!Array.isArray(outcome)) return outcome;
    for (const type of outcome) report(type, wait);
    return [];
  });
  thread.length++;
  thread.resolved = turn.resolves || (thread.resolved && !turn.request);

  const started = startedBy(turn, thread, rules);
  for (const wait of started) if (wait.for === 'answer') report('question', wait);
  thread.waits = [...thread.waits, ...started];
}

function expire(thread: ThreadState, now: number, signals: Signal[], rules: TeamRules): void {
  for (const wait of thread.waits.filter(({ due }) => due < now)) {
    for (const type of whenDue(wait, thread)) {
      signals.push(signalAt(wait.due, type, wait.confidence, rules));
    }
    if (wait.for === 'silence') thread.length = 0; // If it revives, it must grow long again.
  }
  thread.waits = thread.waits.filter(({ due }) => due >= now);
}
