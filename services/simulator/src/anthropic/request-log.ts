import type { MessagesRequest } from './request';
import { matches, type Script, type TokenUsage } from './script';
import { NAMING_STEP } from './scripted-model';

const REQUESTS_KEPT = 10_000;
const CONVERSATIONS_KEPT = 50;

/** A request that reached the model. Refused ones are in the call log only. */
export interface ModelCall {
  /** The text of the first user message. */
  task: string;
  /** `branch-name` when one was asked for. */
  step: string;
  /** Both count from 1. */
  occurrence: number;
  turn: number;
  /** Whether the whole reply went out to a client that was still there. */
  completed: boolean;
  /** For a broken stream, as much as it reported. */
  usage: TokenUsage;
}

/** Each request repeats all the earlier ones, so only the last of a conversation is kept whole. */
export class RequestLog {
  readonly calls: ModelCall[] = [];
  /** By task, the most recent last. */
  private readonly latest = new Map<string, { task: string; request: MessagesRequest }>();

  record(call: ModelCall, request: MessagesRequest): void {
    if (this.calls.push(call) > REQUESTS_KEPT) this.calls.shift();
    if (call.step === NAMING_STEP) return;

    // The calls of a conversation share one copy of its first message.
    const task = (call.task = this.latest.get(call.task)?.task ?? call.task);
    this.latest.delete(task);
    this.latest.set(task, { task, request });
    const [oldest = task] = this.latest.keys();
    if (this.latest.size > CONVERSATIONS_KEPT) this.latest.delete(oldest);
  }

  last(match: Script['match'] = ''): MessagesRequest | undefined {
    return [...this.latest.values()].findLast(({ task }) => matches(match, task))?.request;
  }
}
