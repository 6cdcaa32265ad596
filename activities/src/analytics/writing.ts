import { ConnectorError } from '@rookery/connectors/errors';
import {
  applyVerdicts,
  AUTHOR_PROMPTS,
  factsOf,
  problemsOfSummary,
  readClaims,
  verifyClaims,
  withCitedFacts,
} from '@rookery/rules/analytics';
import type { Claim, Fact } from '@rookery/schemas';
import { cancellationSignal } from '@temporalio/activity';
import type { AnalyticsDependencies } from './dependencies';

const MAX_TOKENS = 4000;

/** One model call each, so that a crash repeats at most one. The model sees figures, never messages. */
export interface WritingActivities {
  /** Empty when there is no model, or the report has its summary already. */
  draftClaims(number: number): Promise<Claim[]>;
  /** Returns the supported claims. The rest are audited. */
  verifyDraft(number: number, draft: Claim[]): Promise<Claim[]>;
  /** Stores the summary, if it passes. */
  finalizeSummary(number: number, supported: Claim[]): Promise<void>;
}

export function createWritingActivities(dependencies: AnalyticsDependencies): WritingActivities {
  const { policy, store, audit, model } = dependencies;

  async function ask(author: keyof typeof AUTHOR_PROMPTS, input: object): Promise<string> {
    if (!model || !policy?.reportModel)
      throw new ConnectorError('permanent', 'There is no reportModel.');
    const { content, stopReason } = await model.respond(
      {
        model: policy.reportModel,
        system: AUTHOR_PROMPTS[author],
        messages: [{ role: 'user', content: JSON.stringify(input) }],
        maxTokens: MAX_TOKENS,
      },
      { signal: cancellationSignal() },
    );
    // A reply that was cut off or refused counts as none.
    if (stopReason !== 'end_turn') return '';
    return content
      .map((block) => (block.type === 'text' ? block.text : ''))
      .join('')
      .trim();
  }

  async function facts(number: number): Promise<Fact[]> {
    const score = await store.scores.find(number);
    return score ? factsOf(score.assessment) : [];
  }

  async function auditRejection(number: number, stage: string, rejected: object[]): Promise<void> {
    await audit.append({
      key: `analytics:draft-rejected:${number}:${stage}`,
      job: 'analytics',
      action: 'draft-rejected',
      requestNumber: number,
      details: { stage, rejected },
    });
  }

  return {
    async draftClaims(number) {
      if (!policy?.reportModel || (await store.reports.summaryOf(number))) return [];
      const reply = await ask('analyst', await facts(number));
      const claims = readClaims(reply);
      if (claims.length === 0) {
        await auditRejection(number, 'analyst', [
          { reply: reply.slice(0, 2000), problems: ['It holds no claim.'] },
        ]);
      }
      return claims;
    },

    async verifyDraft(number, draft) {
      const known = await facts(number);
      const inCode = verifyClaims(draft, known);
      // Recorded first, so that an invented number is on file even if the next call fails.
      if (inCode.rejected.length > 0) await auditRejection(number, 'analyst', inCode.rejected);
      if (inCode.supported.length === 0) return [];
      const reply = await ask('verifier', withCitedFacts(inCode.supported, known));
      const { supported, rejected } = applyVerdicts(inCode.supported, reply);
      if (rejected.length > 0) await auditRejection(number, 'verifier', rejected);
      return supported;
    },

    async finalizeSummary(number, supported) {
      const summary = await ask(
        'finalizer',
        supported.map(({ text }) => text),
      );
      const problems = problemsOfSummary(summary, supported);
      if (problems.length > 0) await auditRejection(number, 'finalizer', [{ summary, problems }]);
      else await store.reports.keepSummary(number, summary);
    },
  };
}
