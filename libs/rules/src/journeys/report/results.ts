import { BYTE_ORDER_MARK, csvRow } from '../../csv';
import { rowText } from '../model/model';
import type { JourneyRecord } from '../record';
import { coverageOf, type TransitionCoverage } from './coverage';
import { failureText, stepsText, verdictText } from './text';

/** What XML 1.0 cannot hold, even as an entity. */
const NOT_XML = /(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

export function stepsCsv({ steps }: JourneyRecord): string {
  const titles = [
    'step',
    'lap',
    'actor',
    'from',
    'condition',
    'action',
    'to',
    'result',
    'ms',
    'error',
  ];
  const rows = steps.map(({ number, lap, actor, transition, failure, durationMs }) => [
    ...[
      number,
      lap,
      actor,
      transition.from,
      transition.condition,
      transition.action,
      transition.to,
    ],
    ...[failure ? 'failed' : 'passed', Math.round(durationMs), failure?.message],
  ]);
  return BYTE_ORDER_MARK + [titles, ...rows].map(csvRow).join('');
}

interface TestCase {
  name: string;
  durationMs: number;
  failure?: { message: string; details: string };
  skipped?: string;
}

/** A case for each transition, and one for the whole walk, which can fail in none of them. */
export function junitXml(record: JourneyRecord): string {
  const { name, durationMs, steps } = record;
  const [first] = record.failures;
  const details = `${stepsText(steps)}\n\n${verdictText(record)}`;
  const whole = {
    name: 'the walk',
    durationMs,
    failure: first && { message: first.message, details },
  };
  const suites = [
    suite(name, [whole]),
    ...coverageOf(record).map(({ model, rows }) =>
      suite(`${name}: ${model.name}`, rows.map(caseOf)),
    ),
  ];
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('testsuites', { name }, `\n${suites.join('')}`)}`;
}

function caseOf({ transition, steps, whyNot }: TransitionCoverage): TestCase {
  const failure = steps.find((step) => step.failure)?.failure;
  return {
    name: rowText(transition),
    durationMs: steps.reduce((sum, step) => sum + step.durationMs, 0),
    failure: failure && { message: failure.message, details: failureText(failure) },
    skipped: whyNot,
  };
}

function suite(classname: string, cases: TestCase[]): string {
  const seconds = (ms: number): string => (ms / 1000).toFixed(3);
  const elements = cases.map(({ name, durationMs, failure, skipped }) =>
    element(
      'testcase',
      { classname, name, time: seconds(durationMs) },
      (failure && element('failure', { message: failure.message }, escape(failure.details))) ??
        (skipped && element('skipped', { message: skipped })),
    ),
  );
  const totals = {
    tests: cases.length,
    failures: cases.filter(({ failure }) => failure).length,
    errors: 0,
    skipped: cases.filter(({ skipped }) => skipped).length,
    time: seconds(cases.reduce((sum, { durationMs }) => sum + durationMs, 0)),
  };
  return element('testsuite', { name: classname, ...totals }, `\n${elements.join('')}`);
}

function element(tag: string, attributes: Record<string, string | number>, xml = ''): string {
  const pairs = Object.entries(attributes).map(
    ([name, value]) => ` ${name}="${escape(String(value)).replaceAll('\n', '&#10;')}"`,
  );
  return `<${tag}${pairs.join('')}>${xml}</${tag}>\n`;
}

function escape(text: string): string {
  return text.replace(NOT_XML, '\uFFFD').replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
