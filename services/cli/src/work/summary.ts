import { summarize } from '@rookery/connectors/chat';
import { tokensText } from '@rookery/rules';
import {
  folderOf,
  iterationJson,
  iterationLines,
  runEndingLines,
  STOPS,
} from '@rookery/rules/plans';
import type { PlanRun } from '@rookery/schemas';
import { harmless, oneLine } from '../remote/terminal';
import type { RunView } from './follow';

/** As "4:07", or "1:04:07". */
export function elapsedText({ createdAt, endedAt = Date.now() }: PlanRun): string {
  const seconds = Math.max(0, Math.floor((endedAt - createdAt) / 1000));
  const two = (count: number): string => String(count % 60).padStart(2, '0');
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60)];
  return `${hours > 0 ? `${hours}:${two(minutes)}` : minutes}:${two(seconds)}`;
}

export function summaryText({ run, tokens }: RunView): string {
  if (run.state === 'running')
    return `Plan run #${run.number} goes on. "rookery work" attaches to it again.`;
  const [headline = '', ...rest] = runEndingLines(run).map((line) =>
    harmless(summarize({ lines: [line] }, 'UTC')),
  );
  const last = run.iterations.at(-1);
  return [
    headline,
    ...iterationLines(run).map((line) => `  ${oneLine(line)}`),
    ...rest,
    `Time: ${elapsedText(run)}. Tokens: ${tokensText(tokens)}.`,
    ...(last ? [`Logs: ${folderOf(last.file)}/runs/`] : []),
  ].join('\n');
}

export function summaryJson({ run, tokens }: RunView): object {
  const { number, state, note = null, branch = null, iterations, problems } = run;
  return {
    run: number,
    ok: state !== 'running' && STOPS[state].ok,
    reason: state,
    note,
    branch,
    iterations: iterations.map(iterationJson),
    problems,
    tokens,
  };
}
