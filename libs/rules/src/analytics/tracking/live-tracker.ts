import type { ChannelState, Findings, Observation, TrackedThread } from '@rookery/schemas';
import { type ChannelMessage, placeInChannel } from './channel';
import { FindingsTally } from './findings';
import { MEMORY_MS, type TeamRules } from './team-rules';
import { nextSweepAt, observe, type Step, sweep } from './thread';

/** Its author, mentions and thread are pseudonyms. */
export interface LiveMessage extends ChannelMessage, Pick<Observation, 'traits'> {
  /** Detailed mode only: the real id of its thread. */
  link: string | null;
}

/** Swaps each pseudonym made under an earlier key for today's, as its owner turns up again. */
export function rekey<T>(state: T, renewed: ReadonlyMap<string, string>): T {
  if (renewed.size === 0) return state;
  return JSON.parse(JSON.stringify(state), (_, value: unknown) =>
    typeof value === 'string' ? (renewed.get(value) ?? value) : value,
  ) as T;
}

/** Gives each message its conversation for a thread. */
export function placeAll(
  before: ChannelState | null,
  messages: LiveMessage[],
): { state: ChannelState | null; placed: LiveMessage[] } {
  let state = before;
  const placed = messages
    .toSorted((a, b) => a.time - b.time)
    .map((message) => {
      const placement = placeInChannel(state, message);
      state = placement.state;
      return { ...message, thread: placement.conversation };
    });
  return { state, placed };
}

export function withSweepTime(
  state: ChannelState | null,
): { state: ChannelState; sweepAt: number } | null {
  return state && { state, sweepAt: Math.min(...state.recent.map(({ time }) => time)) + MEMORY_MS };
}

/** Works on some of the stored threads of one channel. */
export class LiveTracker {
  private readonly tracked: Map<string, TrackedThread>;
  private readonly tally = new FindingsTally();

  constructor(
    threads: TrackedThread[],
    private readonly rules: TeamRules,
  ) {
    this.tracked = new Map(threads.map((thread) => [thread.pseudonym, thread]));
  }

  observe(message: LiveMessage): void {
    const { thread: pseudonym, author, time } = message;
    const known = this.tracked.get(pseudonym);
    const step = observe(known?.state ?? null, message, this.rules);
    this.record({ pseudonym, link: known?.link ?? message.link }, step);
    const isRepeat = step.signals.length === 0;
    if (author && !isRepeat) this.tally.addAuthor(this.rules.calendar.dayOf(time), author);
  }

  sweep(now: number): void {
    for (const thread of [...this.tracked.values()]) {
      this.record(thread, sweep(thread.state, now, this.rules));
    }
  }

  /** What to store in place of the threads that were given. */
  threads(): (TrackedThread & { sweepAt: number })[] {
    return [...this.tracked.values()].map((each) => ({
      ...each,
      sweepAt: nextSweepAt(each.state),
    }));
  }

  findings(): Findings {
    return this.tally.findings();
  }

  private record({ pseudonym, link }: Omit<TrackedThread, 'state'>, step: Step): void {
    if (step.state) this.tracked.set(pseudonym, { pseudonym, link, state: step.state });
    else this.tracked.delete(pseudonym);
    for (const signal of step.signals) this.tally.addSignal(signal, link);
  }
}
