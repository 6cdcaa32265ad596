import {
  HIDDEN_UNITS,
  NO_SUMS,
  output,
  OUTPUT_OFFSET,
  sumRows,
  type Network,
} from '../../libs/rules/src/analytics/classifiers/replies/network';
import type { Random } from './random';

export interface Example {
  shared: number[];
  options: { rows: number[]; correct: boolean }[];
}

const DECAY = 0.01;
const DROPOUT = 0.1;

const sharedSums = new Float32Array(HIDDEN_UNITS);
const sharedStep = new Float32Array(HIDDEN_UNITS);
const optionStep = new Float32Array(HIDDEN_UNITS);
const outputStep = new Float32Array(HIDDEN_UNITS);
const optionSums: Float32Array[] = [];

function move(network: Network, offset: number, step: Float32Array, shrink: number): void {
  for (let unit = 0; unit < HIDDEN_UNITS; unit++) {
    network[offset + unit] = (network[offset + unit] as number) * shrink + (step[unit] as number);
  }
}

/** One step of gradient descent that raises the softmax probability of the correct options. */
export function learn(network: Network, example: Example, rate: number, random: Random): void {
  const shared = example.shared.filter(() => random.next() >= DROPOUT);
  sumRows(network, shared, NO_SUMS, sharedSums);
  const scored = example.options.map(({ rows, correct }, index) => {
    const sums = (optionSums[index] ??= new Float32Array(HIDDEN_UNITS));
    sumRows(network, rows, sharedSums, sums);
    return { rows, correct, sums, score: output(network, sums), mass: 0 };
  });
  const topScore = Math.max(...scored.map(({ score }) => score));
  for (const option of scored) option.mass = Math.exp(Math.max(option.score - topScore, -30));
  const allMass = scored.reduce((sum, { mass }) => sum + mass, 0);
  const correctMass = scored.reduce((sum, { mass, correct }) => sum + (correct ? mass : 0), 0);

  sharedStep.fill(0);
  outputStep.fill(0);
  for (const { rows, correct, sums, mass } of scored) {
    const error = (correct ? mass / correctMass : 0) - mass / allMass;
    if (Math.abs(error) < 0.002) continue;
    for (let unit = 0; unit < HIDDEN_UNITS; unit++) {
      const active = Math.max(sums[unit] as number, 0);
      const step = active > 0 ? rate * error * (network[OUTPUT_OFFSET + unit] as number) : 0;
      optionStep[unit] = step;
      (sharedStep[unit] as number) += step;
      (outputStep[unit] as number) += rate * error * active;
    }
    for (const row of rows)
      move(network, row * HIDDEN_UNITS, optionStep, 1 - rate * DECAY * Math.abs(error));
  }
  for (const row of shared) move(network, row * HIDDEN_UNITS, sharedStep, 1 - rate * DECAY);
  move(network, OUTPUT_OFFSET, outputStep, 1 - rate * DECAY);
}
