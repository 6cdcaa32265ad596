import { passed, type Result } from './result';

const FINDINGS_SHOWN = 20;

const listed = (counts: Record<string, number>): string =>
  Object.entries(counts)
    .map(
      ([name, count]) =>
        `${name.replace(/(?<=[a-z])[A-Z]/g, (first) => ` ${first.toLowerCase()}`)}: ${count}`,
    )
    .join('; ') || 'none';

export function resultText(result: Result): string {
  const rows: [string, string | number][] = [
    ['Requests', `${result.requests} (${listed(result.jobs)})`],
    ['Process faults', `${result.faults} (${listed(result.processFaults)})`],
    ...Object.entries(result.aims).map(([name, { aimed, hit }]): [string, string] => [
      `  ${name}`,
      `hit ${hit} of ${aimed}`,
    ]),
    ['Outside calls', listed(result.outsideCalls)],
    ['Deliveries', listed(result.deliveries)],
    ['Events acknowledged', result.acknowledged],
    ['Events completed', result.completed],
    ['Lost', result.lost],
    ['Duplicated', result.duplicated],
    ['Unauthorized', result.unauthorized],
    ['Unfinished', result.unfinished],
    ['Counted apart', listed(result.apart)],
  ];
  const faults = [...result.problems, ...result.findings];
  return [
    ...rows.map(([label, value]) => `${label.padEnd(29)}${value}`),
    '',
    ...faults.slice(0, FINDINGS_SHOWN),
    ...(faults.length > FINDINGS_SHOWN ? [`… and ${faults.length - FINDINGS_SHOWN} more`] : []),
    `Seed ${result.seed} ${passed(result) ? 'passed' : 'FAILED'} in ${result.seconds} s.`,
  ].join('\n');
}
