import type { Dice } from './dice';
import { type Strike, STRIKES } from './faults/strikes';
import type { Job } from './jobs/job';

/** Each strike comes once for about this many requests. */
const REQUESTS_PER_DECK = 350;
const BLIND_STRIKES_FROM = 50;
/** Slow work and the last strike come early enough to meet other traffic. */
const BUSY_PART = 0.8;

export type Step = { job: Job; index: number } | { strike: Strike; dice: Dice };

/** How many of the requests each job gets: at least one. */
export function share(jobs: Job[], requests: number): Map<Job, number> {
  const [first, ...rest] = jobs;
  const counts = rest.map((job): [Job, number] => [job, Math.ceil(requests * (job.share ?? 0))]);
  const taken = counts.reduce((sum, [, count]) => sum + count, 0);
  return new Map([[first!, requests - taken], ...counts]);
}

/** The order of requests and strikes. It goes by progress and not by time, so it suits any machine. */
export function plan(shares: Map<Job, number>, dice: Dice): Step[] {
  const requests = [...shares].flatMap(([job, length]) =>
    Array.from({ length }, (_, index) => ({
      step: { job, index },
      place: dice.fraction() * (job.share ? BUSY_PART / 2 : 1),
    })),
  );
  const steps: Step[] = requests.sort((a, b) => a.place - b.place).map(({ step }) => step);

  const deck = STRIKES.filter(({ blind }) => !blind || steps.length >= BLIND_STRIKES_FROM);
  const decks = Math.ceil(steps.length / REQUESTS_PER_DECK);
  const strikes = Array.from({ length: decks }, () => dice.shuffled(deck)).flat();
  const gap = (steps.length * (decks > 1 ? 1 : BUSY_PART)) / (strikes.length + 1);
  for (const [turn, strike] of [...strikes.entries()].reverse()) {
    steps.splice(Math.floor((turn + 1) * gap), 0, { strike, dice: dice.for(`strike ${turn}`) });
  }
  return steps;
}
