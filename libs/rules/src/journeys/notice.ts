import type { JourneyResult, Line } from '@rookery/schemas';
import { headAndTail } from '../coding/markdown';

/** It fits the shortest message of any platform. */
const MAX_TOLD = 1600;

const NEWS: Record<JourneyResult['outcome'], string> = {
  passed: 'passes again.',
  failed: 'fails.',
  broken: 'could not be run.',
};

/** What a channel is told when a scheduled journey's result has changed. */
export function changeNotice({ name, outcome, commit, output }: JourneyResult): Line[] {
  const where = commit ? [` Commit ${commit.slice(0, 7)}.`] : [];
  const details = headAndTail(output, MAX_TOLD, () => '…').split('\n');
  return [
    [{ bold: `The journey ${name} ${NEWS[outcome]}` }, ...where],
    ...(outcome === 'passed' ? [] : details.filter((line) => line.trim()).map((line) => [line])),
  ];
}
