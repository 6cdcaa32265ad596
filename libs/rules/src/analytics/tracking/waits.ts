import type { AnswerSignalType, SignalType, ThreadState, Turn, Wait } from '@rookery/schemas';
import { HOUR, MINUTE } from '../working-time';
import { MEMORY_MS, type TeamRules } from './team-rules';

/** Each bucket with the longest working time that it holds. */
export const ANSWER_BUCKETS: readonly { type: AnswerSignalType; upTo: number; label: string }[] = [
  { type: 'answered_15m', upTo: 15 * MINUTE, label: 'within 15 minutes' },
  { type: 'answered_1h', upTo: HOUR, label: 'within 1 hour' },
  { type: 'answered_4h', upTo: 4 * HOUR, label: 'within 4 hours' },
  { type: 'answered_8h', upTo: 8 * HOUR, label: 'within 8 hours' },
  { type: 'answered_later', upTo: Infinity, label: 'after more than 8 hours' },
];

/** A message that names more people than this is an announcement, and none of them owes a reply. */
const MAX_ADDRESSEES = 5;

/** Whether a thread ended well rests on a few phrases, so it is never certain. */
const RESOLUTION_CONFIDENCE = 0.6;

/** The waits that a turn starts, in a thread that already counts it. */
export function startedBy(turn: Turn, thread: ThreadState, rules: TeamRules): Wait[] {
  const { thresholds, calendar } = rules;
  const { author, time, requestConfidence } = turn;
  const lasting = (hours: number, confidence = requestConfidence) => ({
    since: time,
    due: Math.min(calendar.after(time, hours * HOUR), time + MEMORY_MS),
    confidence,
  });
  const started: Wait[] = [];

  if (turn.request) {
    // An asker who adds a detail is still waiting for the same answer.
    if (!thread.waits.some((wait) => wait.for === 'answer' && wait.asker === author)) {
      started.push({ for: 'answer', asker: author, ...lasting(thresholds.openLoopHours) });
    }
    for (const from of turn.mentions.length > MAX_ADDRESSEES ? [] : turn.mentions) {
      if (thread.waits.some((wait) => wait.for === 'reply' && wait.from === from)) continue;
      started.push({ for: 'reply', from, ...lasting(thresholds.slowReplyHours) });
    }
  }
  if (turn.task && !thread.waits.some((wait) => wait.for === 'plan')) {
    const plan = { hasOwner: namesOwner(turn), hasDeadline: turn.hasDeadline };
    started.push({ for: 'plan', ...plan, ...lasting(thresholds.taskHours) });
  }
  if (thread.length >= thresholds.longThreadMessages) {
    started.push({
      for: 'silence',
      ...lasting(thresholds.quietThreadHours, RESOLUTION_CONFIDENCE),
    });
  }
  return started;
}

/** What a turn makes of an earlier wait: the wait, if it goes on, or the signals that it ends in. */
export function afterTurn(wait: Wait, turn: Turn, rules: TeamRules): Wait | SignalType[] {
  // A message that came too late to be put in order answers nothing that was said after it.
  if (turn.time < wait.since && wait.for !== 'silence') return wait;
  switch (wait.for) {
    case 'answer': {
      if (turn.author === wait.asker) return wait;
      const waited = rules.calendar.between(wait.since, turn.time);
      return [ANSWER_BUCKETS.find(({ upTo }) => waited <= upTo)?.type ?? 'answered_later'];
    }
    case 'reply':
      if (turn.author === wait.from) return ['timely_reply'];
      return turn.resolves ? [] : wait;
    case 'plan':
      if (turn.resolves) return ['task']; // Work that is done needs no owner and no deadline.
      return {
        ...wait,
        hasOwner: wait.hasOwner || namesOwner(turn),
        hasDeadline: wait.hasDeadline || turn.hasDeadline,
      };
    case 'silence':
      return []; // It starts again from this turn.
  }
}

/** The signals that a wait ends in when its time runs out. */
export function whenDue(wait: Wait, thread: ThreadState): SignalType[] {
  switch (wait.for) {
    case 'answer':
      return ['open_loop'];
    case 'reply':
      return ['slow_reply'];
    case 'plan': {
      const types: SignalType[] = ['task'];
      if (!wait.hasOwner) types.push('task_no_owner');
      if (!wait.hasDeadline) types.push('task_no_deadline');
      return types;
    }
    case 'silence':
      return thread.resolved ? ['long_thread'] : ['long_thread', 'unresolved_thread'];
  }
}

function namesOwner({ hasOwner, task, mentions }: Turn): boolean {
  return hasOwner || (task && mentions.length > 0);
}
