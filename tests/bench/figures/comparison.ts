import { percentile } from '../harness';
import type { CpuMs, Usage } from '../rig/meter';

export interface Comparison {
  rookery: number;
  floor: number;
  ratio: number;
}

export const rounded = (value: number): number => Number(value.toPrecision(3));

function compare(rookery: number, floor: number): Comparison {
  return { rookery: rounded(rookery), floor: rounded(floor), ratio: rounded(rookery / floor) };
}

export function compareMedians(samples: Record<Side, number[]>): Comparison {
  return compare(percentile(samples.rookery, 50), percentile(samples.floor, 50));
}

/** For rounds of `count` items: items a second, and each program's processor time for one item. */
export function compareRates(rounds: Record<Side, Usage[]>, count: number) {
  const rates = (side: Side) => rounds[side].map(({ seconds }) => count / seconds);
  const cpu = (side: Side): CpuMs => {
    const programs = Object.keys(rounds[side][0]!.cpuMs).toSorted() as (keyof CpuMs)[];
    const used = (program: keyof CpuMs) => rounds[side].map(({ cpuMs }) => cpuMs[program] ?? 0);
    return Object.fromEntries(
      programs.map((program) => [program, rounded(percentile(used(program), 50) / count)]),
    );
  };
  return {
    ...compareMedians({ rookery: rates('rookery'), floor: rates('floor') }),
    cpuMsEach: { rookery: cpu('rookery'), floor: cpu('floor') },
  };
}

export type Side = 'rookery' | 'floor';

/**
 * Takes turns, and changes who goes first, so that a noisy minute or a growing store weighs on
 * both. Round 0 warms each up and is not counted.
 */
export async function inTurns<T>(
  rounds: number,
  measure: (side: Side, round: number) => Promise<T>,
): Promise<Record<Side, T[]>> {
  const results: Record<Side, T[]> = { rookery: [], floor: [] };
  for (let round = 0; round <= rounds; round++) {
    const order: Side[] = round % 2 ? ['floor', 'rookery'] : ['rookery', 'floor'];
    for (const side of order) {
      const result = await measure(side, round);
      if (round > 0) results[side].push(result);
    }
  }
  return results;
}
