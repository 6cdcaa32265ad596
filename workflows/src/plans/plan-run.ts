import type { Opened } from '@rookery/activities';
import type { RunEnding } from '@rookery/schemas';
import {
  CancellationScope,
  ChildWorkflowFailure,
  condition,
  continueAsNew,
  defineSignal,
  isCancellation,
  setHandler,
  startChild,
  upsertSearchAttributes,
} from '@temporalio/workflow';
import { Lanes } from '../chat/lanes';
import { stopSignal } from '../coding/conduct';
import { setbackFrom } from '../failures';
import { JOB, REQUEST, STATE } from '../search-attributes';
import { announceRun, concludeRun, deskAt, noteStopping, presentRun, showRun } from './activities';
import { planIteration } from './plan-iteration';

/** False takes it back. */
export const stopAfterTaskSignal = defineSignal<[boolean], 'stopAfterTask'>('stopAfterTask');

export interface PlanRunInput {
  number: number;
  /** For a run in a checkout: the queue of the machine that has it. */
  queue?: string;
  /** What signals have asked for so far. */
  stopAfterTask?: boolean;
  stoppedBy?: string;
}

/** Works through the plans, one task to a history: it continues as new after each. */
export async function planRun(input: PlanRunInput): Promise<void> {
  const run = new Run({ ...input });
  const ending = await run.workNextTask().catch((error: unknown): RunEnding => {
    if (!isCancellation(error)) return { reason: 'failed', note: setbackFrom(error).message };
    return { reason: 'stopped', note: `Stopped by ${run.state.stoppedBy ?? 'an operator'}.` };
  });
  await CancellationScope.nonCancellable(() => run.notes.drain());
  // Nothing is awaited between reading the state and leaving, so no signal falls between.
  if (!ending) return continueAsNew<typeof planRun>(run.state);
  await CancellationScope.nonCancellable(() => run.finish(ending));
}

class Run {
  /** Stored before the history ends. */
  readonly notes = new Lanes();
  /** Not waited for between tasks: each history draws the card afresh. */
  readonly #chat = new Lanes();
  readonly #opening = new CancellationScope();

  constructor(readonly state: PlanRunInput) {
    setHandler(stopAfterTaskSignal, (wanted) => {
      state.stopAfterTask = wanted;
      this.#noteStopping();
    });
    setHandler(stopSignal, ({ name }) => {
      state.stoppedBy ??= name;
      this.#opening.cancel();
      this.#noteStopping();
    });
  }

  /** An ending means that no other task follows. */
  async workNextTask(): Promise<RunEnding | undefined> {
    const { state } = this;
    const desk = deskAt(state.queue);
    if (state.stoppedBy) return { reason: 'stopped', note: `Stopped by ${state.stoppedBy}.` };
    if (state.stopAfterTask) return { reason: 'stopped-after-task' };

    this.#showCard();
    const next = await this.#opening.run(() => desk.openIteration(state.number));
    if ('reason' in next) return next;
    this.#showCard();
    if (!state.stoppedBy) await this.#iterate(next);
    return desk.closeIteration({ run: state.number, number: next.number });
  }

  async finish(ending: RunEnding): Promise<void> {
    const { number, queue } = this.state;
    const troubles: string[] = [];
    const noteTrouble = (what: string) => (error: unknown) =>
      void troubles.push(`${what}: ${setbackFrom(error).message}`);
    await deskAt(queue)
      .rememberRun(number, ending)
      .catch(noteTrouble("The project's memory was not updated"));
    const presented = await presentRun(number).then(
      () => true,
      noteTrouble('The pull request is not as it should be'),
    );

    const reason = presented ? ending.reason : 'failed';
    const note = [ending.note ?? [], troubles].flat().join(' ') || undefined;
    await concludeRun(number, { reason, note });
    upsertSearchAttributes([{ key: STATE, value: reason }]);
    this.#showCard();
    this.#chat.add('thread', () => announceRun(number));
    await this.notes.drain();
    await this.#chat.drain();
  }

  async #iterate({ workflowId, summary, ...opened }: Opened): Promise<void> {
    const { state } = this;
    const child = await startChild(planIteration, {
      workflowId,
      args: [{ ...opened, run: state.number, queue: state.queue }],
      staticSummary: summary,
      typedSearchAttributes: [
        { key: JOB, value: 'plans' },
        { key: STATE, value: 'running' },
        { key: REQUEST, value: opened.number },
      ],
    });
    // One that was terminated has ended too, and the store says how far it got.
    const ended = child.result().catch((error: unknown) => {
      if (!(error instanceof ChildWorkflowFailure)) throw error;
    });
    try {
      await Promise.race([ended, condition(() => state.stoppedBy !== undefined)]);
      // The signal fails if the task has just ended by itself.
      if (state.stoppedBy)
        await child.signal(stopSignal, { name: state.stoppedBy }).catch(() => undefined);
    } finally {
      await ended;
    }
  }

  #noteStopping(): void {
    const { state } = this;
    this.notes.add('stopping', () =>
      noteStopping(
        state.number,
        state.stoppedBy ? 'now' : state.stopAfterTask ? 'after-task' : undefined,
      ).then(() => this.#showCard()),
    );
  }

  #showCard(): void {
    if (!this.state.queue) this.#chat.add('thread', () => showRun(this.state.number));
  }
}
