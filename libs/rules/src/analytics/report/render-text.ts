import type { Chart, Report, ReportSection } from '@rookery/schemas';
import { fillOf, peakOf, valueText } from './chart';

const WIDTH = 80;
const BAR_WIDTH = 30;
const LEVELS = '▁▂▃▄▅▆▇█';

/** For a terminal, or the plain part of a mail. */
export function renderText({ title, subtitle, sections, footer }: Report): string {
  const blocks = [[title, subtitle], ...sections.map(sectionLines), wrap(footer, '', '')];
  return blocks.map((lines) => lines.map(printable).join('\n')).join('\n\n');
}

/** A name from an export must not move the cursor or reverse the text around it. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, '\uFFFD');
}

function sectionLines({ heading, chart, items }: ReportSection): string[] {
  const drawn = !chart ? [] : chart.kind === 'bars' ? bars(chart) : timeline(chart);
  return [
    heading.toUpperCase(),
    ...drawn.map((line) => `  ${line}`),
    ...items.flatMap(({ text, detail, link }) => [
      ...(chart ? wrap(text, '  ', '  ') : wrap(text, '  - ', '    ')),
      ...(detail ? wrap(detail, '    ', '    ') : []),
      ...(link ? [`    ${link}`] : []),
    ]),
  ];
}

function bars(chart: Chart): string[] {
  const labelWidth = Math.max(...chart.points.map(({ label }) => label.length));
  return chart.points.map(({ label, value }) => {
    const bar = '█'.repeat(Math.ceil(fillOf(chart, value) * BAR_WIDTH)).padEnd(BAR_WIDTH, '·');
    return `${label.padEnd(labelWidth)}  ${bar}  ${valueText(chart, value)}`;
  });
}

function timeline(chart: Chart): string[] {
  const { points } = chart;
  const levels = points.map(({ value }) =>
    value === null ? '·' : LEVELS.charAt(Math.round(fillOf(chart, value) * (LEVELS.length - 1))),
  );
  const peak = valueText(chart, peakOf(chart));
  return [levels.join(''), `${points[0]?.label} to ${points.at(-1)?.label}, peak ${peak}`];
}

function wrap(text: string, firstIndent: string, indent: string): string[] {
  const lines: string[] = [];
  let line = '';
  for (const word of text.split(' ')) {
    if (line && firstIndent.length + line.length + word.length >= WIDTH) {
      lines.push(line);
      line = '';
    }
    line += line ? ` ${word}` : word;
  }
  return [...lines, line].map((each, index) => (index === 0 ? firstIndent : indent) + each);
}
