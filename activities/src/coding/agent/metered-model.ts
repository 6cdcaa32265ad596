import type { AnthropicModel, ModelReply, ModelRequest } from '@rookery/connectors/anthropic';
import { metrics } from '@rookery/runtime';
import type { CodingPolicy, TokenUsage } from '@rookery/schemas';
import type { TokenLedger } from '@rookery/store';

const NO_USAGE: TokenUsage = { input: 0, output: 0, cacheRead: 0, cacheWrite: 0 };
/** Code runs at three to four bytes a token, so this errs on the high side. */
const BYTES_PER_TOKEN = 3;
const SCOPES = {
  task: 'a task',
  week: 'the week',
  ceiling: 'unattended work in a week',
  pool: "this repository's unattended work in a week",
};

export type MeteredReply =
  | { reply: ModelReply }
  | { overBudget: string }
  /** `paidFor`: the call failed after it had begun to cost tokens. */
  | { error: unknown; paidFor: boolean };

export function estimateTokens(value: unknown): number {
  return Math.ceil(Buffer.byteLength(JSON.stringify(value)) / BYTES_PER_TOKEN);
}

/** The only way to the model: every call is checked against the budgets first, and recorded. */
export class MeteredModel {
  constructor(
    private readonly model: Pick<AnthropicModel, 'respond'>,
    private readonly ledger: TokenLedger,
    private readonly policy: Pick<CodingPolicy, 'model' | 'effort' | 'showThinking' | 'budget'>,
  ) {}

  async respond(
    task: number,
    request: Omit<ModelRequest, 'model' | 'effort' | 'showThinking'> & { model?: string },
    signal?: AbortSignal,
  ): Promise<MeteredReply> {
    const { effort, showThinking, budget } = this.policy;
    const model = request.model ?? this.policy.model;
    const worstCase = estimateTokens(request) + request.maxTokens;
    const reservation = await this.ledger.reserve({ task, model, charged: worstCase }, budget);
    if ('exceeds' in reservation) {
      const scope = SCOPES[reservation.exceeds];
      const limit = reservation.limit.toLocaleString('en-GB');
      return { overBudget: `The next call could pass the limit of ${limit} tokens for ${scope}.` };
    }

    let usage = NO_USAGE;
    const result = await this.model
      .respond(
        { ...request, model, effort, showThinking },
        { signal, onUsage: (soFar) => (usage = soFar) },
      )
      .then(
        (reply): MeteredReply => ({ reply }),
        (error: unknown): MeteredReply => ({ error, paidFor: usage !== NO_USAGE }),
      );
    if ('reply' in result) usage = result.reply.usage;
    // No reply is free. Usage that is missing, as a gateway may leave it, is unknown: the worst case stands.
    if ('reply' in result && !(chargeFor(usage) > 0)) return result;
    for (const [kind, tokens] of Object.entries(usage)) metrics.tokens.inc({ kind }, tokens);
    // A stream reports its output only at its end, so a broken one is charged for all it could write.
    const unreported =
      'paidFor' in result && result.paidFor ? Math.max(0, request.maxTokens - usage.output) : 0;
    // A reply that is paid for must not be lost over its bookkeeping: the reservation then stands.
    await this.ledger
      .settle(reservation.id, usage, chargeFor(usage) + unreported)
      .catch(() => undefined);
    return result;
  }
}

/** Tokens read from the cache cost about a tenth, and count so. */
function chargeFor({ input, output, cacheRead, cacheWrite }: TokenUsage): number {
  return input + output + cacheWrite + Math.ceil(cacheRead / 10);
}
