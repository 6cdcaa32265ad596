import type { ItemOf } from '../api/calls';
import { DAY_MS, periodText } from '../text/format';

export type Period = ItemOf<'listScores'>;
export type Pillar = keyof NonNullable<Period['scores']>;

export const PILLARS: { id: Pillar; name: string; meaning: string }[] = [
  { id: 'responsiveness', name: 'Responsiveness', meaning: 'How soon people get an answer' },
  { id: 'followThrough', name: 'Follow-through', meaning: 'Whether questions get closed' },
  { id: 'clarity', name: 'Clarity', meaning: 'Whether tasks have an owner and a date' },
  { id: 'participation', name: 'Participation', meaning: 'How evenly people take part' },
  { id: 'load', name: 'Load', meaning: 'How much stays within working hours' },
];

/** A period's place on the time axis, in percent of its width. */
export interface Slot {
  period: Period;
  left: number;
  width: number;
  x: number;
  score: number | null;
}

export type Point = Slot & { score: number };

const startOf = ({ from }: Period): number => Date.parse(from);
const endOf = ({ to }: Period): number => Date.parse(to) + DAY_MS;

/** Placed by date, so that a period that was never scored leaves room too. */
export function slotsOf(periods: Period[], pillar: Pillar): Slot[] {
  const start = Math.min(...periods.map(startOf));
  const span = Math.max(...periods.map(endOf)) - start;
  return periods.map((period) => {
    const left = (100 * (startOf(period) - start)) / span;
    const width = (100 * (endOf(period) - startOf(period))) / span;
    return { period, left, width, x: left + width / 2, score: period.scores?.[pillar] ?? null };
  });
}

/** The unbroken stretches. A line across a gap would suggest a figure that is withheld. */
export function runsOf(slots: Slot[]): Point[][] {
  const runs: Point[][] = [];
  for (const slot of slots) {
    if (slot.score === null) continue;
    const point = { ...slot, score: slot.score };
    const last = runs.at(-1)?.at(-1);
    if (last && endOf(last.period) === startOf(slot.period)) runs.at(-1)?.push(point);
    else runs.push([point]);
  }
  return runs;
}

/** What the chart shows, for someone who cannot see it. */
export function describeTrend(slots: Slot[]): string {
  const points = runsOf(slots).flat();
  const [first, last] = [points.at(0), points.at(-1)];
  if (!first || !last) return 'No period has a score.';
  const told = ({ score, period }: Point): string => `${score} for ${periodText(period)}`;
  const course = first === last ? told(first) : `From ${told(first)}, to ${told(last)}`;
  const gaps = slots.length - points.length;
  return `${course}.${gaps > 0 ? ` No score for ${gaps} of ${slots.length} periods.` : ''}`;
}
