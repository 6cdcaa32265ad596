import { countOf } from '../../duration-text';
import { rowText } from '../model/model';
import type { Failure, JourneyRecord, Step, Stop } from '../record';
import { coverageOf } from './coverage';

const STOPS: Record<Stop, string> = {
  done: 'came to its end',
  failure: 'stopped at a failure',
  stuck: 'could go no further',
  'step-cap': 'stopped at the step cap',
  'time-cap': 'stopped at the time cap',
  interrupted: 'was interrupted',
};
const TO_REPEAT = 'To repeat these steps: ';
const MAX_FAILURES_TOLD = 5;

export function headline({ name, failures }: JourneyRecord): string {
  return `${name}: ${failures.length === 0 ? 'passed' : 'failed'}`;
}

export function overview(record: JourneyRecord): string {
  const { strategy, seed, stop, steps } = record;
  const rows = coverageOf(record).flatMap((each) => each.rows);
  const taken = rows.filter(({ result }) => result !== 'not taken').length;
  return `The walk (${strategy}, seed ${seed}) ${STOPS[stop]} after ${countOf(steps.length, 'step')}, and took ${taken} of ${countOf(rows.length, 'transition')}.`;
}

export function stepText({ number, actor, transition, failure }: Step): string {
  return `${failure ? '✗' : '✓'} ${String(number).padStart(3)}  ${actor}:  ${rowText(transition)}`;
}

export function lapText(lap: number): string {
  return `Lap ${lap}: everyone starts afresh.`;
}

export function stepsText(steps: Step[]): string {
  const isNewLap = ({ lap }: Step, at: number): boolean => lap > (steps[at - 1]?.lap ?? 1);
  return steps
    .flatMap((step, at) => [...(isNewLap(step, at) ? [lapText(step.lap)] : []), stepText(step)])
    .join('\n');
}

export function failureText({ during, place, message }: Failure): string {
  return `In ${during}${place ? ` (${place})` : ''}:\n${message.replace(/^(?=.)/gm, '  ')}`;
}

/** What follows the steps: how the walk ended and, if it failed, why and how to see it again. */
export function verdictText(record: JourneyRecord): string {
  const { failures, stop, strategy, repeat } = record;
  const opening = `${headline(record)}. ${overview(record)}`;
  if (failures.length === 0) return opening;
  const missed = coverageOf(record).flatMap(({ model, rows }) =>
    rows.flatMap(({ transition, whyNot }) =>
      whyNot
        ? `  ${model.name}, line ${transition.line}:  ${rowText(transition)}  (${whyNot})`
        : [],
    ),
  );
  const wereMissed = strategy === 'full-coverage' && stop !== 'failure' && missed.length > 0;
  const untold = failures.length - MAX_FAILURES_TOLD;
  return [
    opening,
    ...failures.slice(0, MAX_FAILURES_TOLD).map(failureText),
    ...(untold > 0 ? [`And ${countOf(untold, 'more failure')}.`] : []),
    ...(wereMissed ? [['Not taken:', ...missed].join('\n')] : []),
    TO_REPEAT + repeat,
  ].join('\n\n');
}

/** Whether a run that did not pass, and printed this, got as far as walking. */
export function hasVerdict(output: string): boolean {
  return output.includes(TO_REPEAT);
}
