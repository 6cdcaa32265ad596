import type { CodingPolicy, FleetPolicy, Health, Vitals } from '@rookery/schemas';

export interface HealthLimits {
  fleet: Pick<FleetPolicy, 'staleAfter' | 'stuckAfter' | 'deadAfter'>;
  coding: Pick<CodingPolicy, 'commandTimeout' | 'forgeChecks'>;
}

/** This many replies in a row with the same calls are activity, but no progress. */
const REPEATS = 4;
/** Set-up, lint and tests, on the change and then on the base. */
const COMMANDS_IN_A_ROUND = 6;

/** Undefined for an agent that has finished or was stopped. */
export function healthOf(vitals: Vitals, limits: HealthLimits): Health | undefined {
  const { task, agent, quietMs, latestCalls } = vitals;
  if (['agent-failed', 'setup-failed', 'over-budget'].includes(task.state)) return 'dead';
  if (task.state !== 'running') return undefined;

  const { staleAfter, stuckAfter, deadAfter } = limits.fleet;
  const overdueMs = quietMs - silenceExpected(vitals, limits);
  const [call, ...before] = latestCalls;
  const repeats = before.slice(0, REPEATS - 1).filter((each) => call && each === call).length + 1;
  if (overdueMs > deadAfter) return 'dead';
  if (overdueMs > stuckAfter || (repeats === REPEATS && !agent?.waitsFor)) return 'stuck';
  return overdueMs > staleAfter ? 'stale' : 'active';
}

/** A command may say nothing until its deadline, and only silence after that counts. */
function silenceExpected({ task, agent, isThinking }: Vitals, { coding }: HealthLimits): number {
  if (agent?.waitsFor || isThinking) return 0;
  const step = task.steps.findLast(({ status }) => status === 'running')?.name ?? '';
  if (step === 'github-checks') return coding.forgeChecks.finishWithin;
  const isRound = /^(ci-round-|see-tests-fail)/.test(step);
  return coding.commandTimeout * (isRound ? COMMANDS_IN_A_ROUND : 1);
}
