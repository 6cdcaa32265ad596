import { isConnectorError } from '@rookery/connectors/errors';
import { headAndTail } from '@rookery/rules';
import { messageOf } from '@rookery/runtime';
import type { AgentOutcome, TranscriptEntry } from '@rookery/schemas';
import type { Alongside, TranscriptLine } from '@rookery/store';
import { later } from '../../effects';
import type { Needs } from '../dependencies';
import type { Assignment } from './agent';
import {
  digestOf,
  type Entry,
  mentions,
  newsOfFolder,
  ofType,
  repeatedFailure,
  since,
  textOf,
  toRequest,
  unansweredCalls,
} from './conversation';
import { estimateTokens } from './metered-model';
import { type Batch, failAll, type Toolbox } from './toolbox';

const FIRST_MAX_TOKENS = 16_000;
const LARGEST_MAX_TOKENS = 64_000;
const INTERRUPTED =
  'Interrupted: the worker stopped during this call, and its changes to files were undone. Make the call again if you still need it.';
const CUT_OFF =
  'Not run: your reply was cut off, so this call may be incomplete. Make it again, in smaller parts if it was large.';

export type LoopDependencies = Needs<'policy' | 'transcripts' | 'model' | 'redact'>;

/**
 * The tool loop, for every agent. Each reply and each result is stored before the next move, and
 * the transcript alone decides that move.
 */
export class Step {
  constructor(
    private readonly dependencies: LoopDependencies,
    private readonly assignment: Assignment,
    private readonly toolbox: Toolbox,
    private readonly entries: TranscriptEntry[],
  ) {}

  async run(): Promise<AgentOutcome> {
    const { key, prompt, signal, supervisor } = this.assignment;
    const finished = ofType(this.entries, 'outcome').find(({ step }) => step === key);
    if (finished) return finished.outcome;

    if (!supervisor?.wasParked)
      await this.#record(failAll(unansweredCalls(this.entries), INTERRUPTED));
    if (this.entries.length === 0) await this.#startConversation();
    for (;;) {
      signal.throwIfAborted();
      if (!ofType(since(this.entries, 'conversation'), 'prompt').some(({ step }) => step === key)) {
        await this.#append({ type: 'prompt', step: key, text: prompt });
      }
      const outcome = await this.#move();
      if (!outcome) continue;
      await this.#append({ type: 'outcome', step: key, outcome });
      return outcome;
    }
  }

  async #move(): Promise<AgentOutcome | undefined> {
    const reply = ofType(this.entries, 'reply').at(-1);
    if (reply && (reply === this.entries.at(-1) || unansweredCalls(this.entries).length > 0))
      return this.#actOn(reply);

    const failure = repeatedFailure(this.entries);
    if (failure) return failed(`The same failure came three times in a row: ${failure}`);
    const { maxTurns } = this.dependencies.policy;
    if (ofType(this.entries, 'reply').length >= maxTurns)
      return failed(`It reached the limit of ${maxTurns} turns.`);

    const { folder } = this.toolbox;
    const moved = folder && newsOfFolder(this.entries, folder);
    if (moved) await this.#append({ type: 'message', text: moved });
    for (const { mark, text } of (await this.assignment.supervisor?.bulletins()) ?? [])
      if (!mentions(this.entries, mark)) await this.#append({ type: 'message', text });
    // A read-only step could not act on a message, so messages wait for one that can.
    if (!this.assignment.readOnly) await this.#passOnMessages();
    return this.#askModel();
  }

  async #askModel(): Promise<AgentOutcome | undefined> {
    const { model, policy } = this.dependencies;
    const request = toRequest(this.entries);
    const canShrink = request.messages.length > 1;
    if (canShrink && estimateTokens(request) > policy.contextTokens)
      return this.#startConversation();

    const cutOffs = ofType(since(this.entries, 'prompt'), 'reply').filter(
      ({ stopReason }) => stopReason === 'max_tokens',
    );
    const maxTokens = Math.min(FIRST_MAX_TOKENS * 2 ** cutOffs.length, LARGEST_MAX_TOKENS);
    const result = await model.respond(
      this.assignment.task,
      { ...request, maxTokens, model: this.assignment.model },
      this.assignment.signal,
    );
    if ('overBudget' in result) return { ending: 'over-budget', note: result.overBudget };
    if ('reply' in result) return this.#append({ type: 'reply', ...result.reply });

    const { error, paidFor } = result;
    if (
      canShrink &&
      isConnectorError(error, 'permanent') &&
      error.details.code === 'prompt_too_long'
    )
      return this.#startConversation();
    if (paidFor && !this.assignment.signal.aborted)
      await this.#append({ type: 'broken-reply', error: messageOf(error) });
    throw error;
  }

  async #actOn(reply: Entry<'reply'>): Promise<AgentOutcome | undefined> {
    const calls = unansweredCalls(this.entries);
    switch (reply.stopReason) {
      case 'refusal':
        return failed(`The model declined: ${reply.refusal}`);
      case 'model_context_window_exceeded':
        return this.#startConversation();
      case 'max_tokens':
      case 'pause_turn':
        await this.#record(failAll(calls, CUT_OFF));
        return calls.length > 0
          ? undefined
          : this.#append({ type: 'message', text: 'Carry on from where you stopped.' });
      case 'tool_use':
      case 'end_turn':
      case 'stop_sequence':
        if (calls.length === 0) return { answer: this.dependencies.redact(textOf(reply)) };
        for await (const batch of this.toolbox.use(calls)) await this.#record(batch);
        return undefined;
      default:
        return failed(`The model stopped for an unknown reason: ${reply.stopReason}.`);
    }
  }

  #record({ answers, checkpoint }: Batch): Promise<undefined> {
    const lines = answers.map((answer, index): TranscriptLine => {
      // Redacted before it is cut, or half a secret could get through.
      const whole = this.dependencies.redact(answer.output) || '(no output)';
      const output = headAndTail(
        whole,
        this.toolbox.outputShown,
        (omitted) => `[${omitted} characters left out. Narrow the call to see them.]`,
      );
      return {
        entry: { type: 'result', ...answer, output },
        checkpoint: index === 0 ? checkpoint : undefined,
        wholeOutput: output === whole ? undefined : whole,
      };
    });
    return this.#write(lines);
  }

  async #passOnMessages(): Promise<void> {
    for (const { id, text } of await this.dependencies.transcripts.unreadMessages(
      this.assignment.task,
    )) {
      await this.#append({ type: 'message', text }, { messageId: id });
    }
  }

  /** Earlier messages cannot be edited or dropped, so a conversation that is too long is replaced. */
  async #startConversation(): Promise<undefined> {
    await this.toolbox.rest(); // The briefing reads the workspace.
    const parts = [
      await this.assignment.briefing(),
      ...(this.entries.length > 0 ? [digestOf(this.entries)] : []),
    ];
    return this.#append({
      type: 'conversation',
      ...(await this.toolbox.outfit()),
      briefing: parts.join('\n\n'),
    });
  }

  #append(entry: TranscriptEntry, alongside?: Alongside): Promise<undefined> {
    return this.#write([{ entry, ...alongside }]);
  }

  async #write(lines: TranscriptLine[]): Promise<undefined> {
    if (lines.length === 0) return undefined;
    const { transcripts } = this.dependencies;
    const written = await transcripts.append(this.assignment.task, this.entries.length, lines);
    if (!written) throw later('Another attempt is working on this step.', 5000);
    this.entries.push(...lines.map(({ entry }) => entry));
    return undefined;
  }
}

function failed(note: string): AgentOutcome {
  return { ending: 'agent-failed', note };
}
