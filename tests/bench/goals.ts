import type { Figures } from './measure';

export interface Goal {
  figure: string;
  measured: number;
  goal: string;
  met: boolean;
}

const atMost = (figure: string, measured: number, limit: number): Goal => ({
  figure,
  measured,
  goal: `at most ${limit}`,
  met: measured <= limit,
});
const atLeast = (figure: string, measured: number, limit: number): Goal => ({
  figure,
  measured,
  goal: `at least ${limit}`,
  met: measured >= limit,
});

/** Two medians of the same decisions differ by about this much. */
const NOISE = 1.2;

/** The goals of whatever was measured. */
export function goalsFor(figures: Figures): Goal[] {
  const { ratios, burst, waiting, analyze, startUp, refusals } = figures;
  const goals: Goal[] = [];
  if (ratios) {
    goals.push(
      atMost('ack, as a ratio', ratios.ack, 1.5),
      atMost('card, as a ratio', ratios.card, 1.5),
      atLeast('approvals, as a ratio', ratios.approvals, 0.7),
      atLeast('ingest, as a ratio', ratios.ingest, 0.6),
    );
  }
  if (burst && waiting) {
    const { withFew, withMany, ofTheOldest } = waiting.decisionMs;
    const slowdown = (ms: number) => Math.round((100 * ms) / withFew) / 100;
    goals.push(
      atMost('p99 acknowledgement in a burst, ms', burst.workersUp.p99Ms, 100),
      atMost('The same with every worker down, ms', burst.workersDown.p99Ms, 100),
      atMost('Worker memory with 10,000 waiting, MB', waiting.workerPeakMb, 600),
      atMost('Deciding the newest of them, as a ratio', slowdown(withMany), NOISE),
      atMost('Deciding the oldest of them, as a ratio', slowdown(ofTheOldest), NOISE),
    );
  }
  if (analyze) {
    goals.push(
      atLeast('analyze, messages a second', analyze.tenfold.perSecond, 20_000),
      atMost('analyze, MB', analyze.tenfold.peakMb, 500),
    );
  }
  if (startUp) goals.push(atMost('npm start, s', Math.max(...Object.values(startUp)), 10));
  if (refusals) {
    goals.push(
      atMost('Inputs past a limit not refused', refusals.filter((one) => !one.refused).length, 0),
      atMost('The slowest refusal, s', Math.max(...refusals.map(({ seconds }) => seconds)), 2),
    );
  }
  return goals;
}
