import { AnthropicModel } from '@rookery/connectors/anthropic';
import { redactSecrets } from '@rookery/rules';
import { observeTraits, REFINER_PROMPT, refineTraits } from '@rookery/rules/analytics';
import type { Runtime } from '@rookery/runtime';
import type { ObservedTraits } from '@rookery/schemas';

/** The webhook waits for this call, and Slack gives a webhook three seconds. */
const REFINE_WITHIN_MS = 1200;
const MAX_REFINING = 8;
const MAX_REFINED_LENGTH = 2000;

/** Reads a message's text. The model, if there is one, only ever improves on the local reading. */
export class Classifier {
  readonly #model: AnthropicModel | undefined;
  #refining = 0;

  constructor(private readonly runtime: Runtime) {
    const { anthropic } = runtime.settings;
    this.#model = anthropic && AnthropicModel.from(anthropic);
  }

  async read(
    text: string,
    team: { friction: boolean },
    channel: { refined: boolean },
  ): Promise<ObservedTraits> {
    const { policy, redact, logger } = this.runtime;
    const traits = observeTraits(text, team);
    const model = channel.refined && policy.analytics?.refineModel;
    if (!traits.unsure || !model || !this.#model || this.#refining >= MAX_REFINING) return traits;

    this.#refining++;
    try {
      const content = redactSecrets(redact(text)).slice(0, MAX_REFINED_LENGTH).toWellFormed();
      const { content: blocks } = await this.#model.respond(
        { model, system: REFINER_PROMPT, messages: [{ role: 'user', content }], maxTokens: 16 },
        { signal: AbortSignal.timeout(REFINE_WITHIN_MS) },
      );
      return refineTraits(traits, blocks.find((block) => block.type === 'text')?.text ?? '');
    } catch (error) {
      // Not the error's message, which may quote the request.
      const status = (error as { details?: { status?: number } }).details?.status;
      logger.warn({ status }, 'refineModel gave no answer in time; the local reading stands');
      return traits;
    } finally {
      this.#refining--;
    }
  }
}
