import { ROW_COUNT, type Choice } from './features';
import type { Turn } from './history';

export const HIDDEN_UNITS = 16;

/** One hidden layer of rectified units: a row of weights for each feature value, then the output's. */
export type Network = Float32Array;

export const OUTPUT_OFFSET = ROW_COUNT * HIDDEN_UNITS;
export const WEIGHT_COUNT = OUTPUT_OFFSET + HIDDEN_UNITS;

/** The table holds weights as whole numbers of this step. */
export const WEIGHT_STEP = 0.01;

export function parseNetwork(table: string): Network {
  const network = Float32Array.from(table.trim().split(/\s/), (step) => Number(step) * WEIGHT_STEP);
  if (network.length !== WEIGHT_COUNT) {
    throw new Error('The reply weights do not match their features: run fit-replies.');
  }
  return network;
}

// The loops below are the hot path. Their indices are in range by construction, hence the casts.

/** Writes `base` plus the given rows to `sums`. */
export function sumRows(
  network: Network,
  rows: readonly number[],
  base: Float32Array,
  sums: Float32Array,
): void {
  // Four units at a time keeps the running sums in registers.
  for (let unit = 0; unit < HIDDEN_UNITS; unit += 4) {
    let a = base[unit] as number;
    let b = base[unit + 1] as number;
    let c = base[unit + 2] as number;
    let d = base[unit + 3] as number;
    for (const row of rows) {
      const at = row * HIDDEN_UNITS + unit;
      a += network[at] as number;
      b += network[at + 1] as number;
      c += network[at + 2] as number;
      d += network[at + 3] as number;
    }
    sums[unit] = a;
    sums[unit + 1] = b;
    sums[unit + 2] = c;
    sums[unit + 3] = d;
  }
}

export function output(network: Network, sums: Float32Array): number {
  let score = 0;
  for (let unit = 0; unit < HIDDEN_UNITS; unit++) {
    const sum = sums[unit] as number;
    // max(sum, 0), without a branch that the processor would mispredict half the time.
    score += 0.5 * (sum + Math.abs(sum)) * (network[OUTPUT_OFFSET + unit] as number);
  }
  return score;
}

export const NO_SUMS = new Float32Array(HIDDEN_UNITS);
const sharedSums = new Float32Array(HIDDEN_UNITS);
const optionSums = new Float32Array(HIDDEN_UNITS);

/** The best option's parent. Any parent must beat starting a conversation by `margin` log-odds. */
export function chooseParent(network: Network, choice: Choice, margin = 0): Turn | undefined {
  sumRows(network, choice.shared, NO_SUMS, sharedSums);
  let best: Turn | undefined;
  let bestScore = -Infinity;
  for (const { parent, rows } of choice.options) {
    sumRows(network, rows, sharedSums, optionSums);
    const score = output(network, optionSums) - (parent ? margin : 0);
    if (score > bestScore) {
      best = parent;
      bestScore = score;
    }
  }
  return best;
}
