import type { Chart } from '@rookery/schemas';
import { count } from '../wording';

export function peakOf({ points }: Chart): number {
  return Math.max(0, ...points.map(({ value }) => value ?? 0));
}

/** How much of the scale a value fills, from 0 to 1. */
export function fillOf(chart: Chart, value: number | null): number {
  return (value ?? 0) / ((chart.max ?? peakOf(chart)) || 1);
}

export function valueText({ unit }: Chart, value: number | null): string {
  return value === null ? 'n/a' : `${count(value)}${unit ?? ''}`;
}
