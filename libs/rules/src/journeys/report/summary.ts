import { asMarkdownText, fenced } from '../../coding/markdown';
import type { JourneyRecord } from '../record';
import { coverageOf, type ModelCoverage } from './coverage';
import { DIAGRAM_KEY, diagramOf } from './diagram';
import { failureText, headline, overview, stepsText } from './text';

const MARKS = { passed: '✓', failed: '✗', 'not taken': '–' };

export function markdownSummary(record: JourneyRecord): string {
  const { failures, repeat, attachments, steps } = record;
  const coverage = coverageOf(record);
  const sections = [
    `# ${asMarkdownText(headline(record))}`,
    asMarkdownText(overview(record)),
    ...failures.map((failure) => fenced(failureText(failure))),
    'To repeat these steps:',
    fenced(repeat),
    ...attachments.map(
      (file) => `${file.endsWith('.png') ? '!' : ''}[${asMarkdownText(file)}](${encodeURI(file)})`,
    ),
    '## Coverage',
    table(
      ['Model', 'States', 'Transitions'],
      coverage.map(({ model, visited, taken, rows }) => [
        model.name,
        `${visited.size} of ${model.states.length}`,
        `${taken} of ${rows.length}`,
      ]),
    ),
    DIAGRAM_KEY,
    ...coverage.flatMap(modelSection),
    '## Steps',
    fenced(stepsText(steps) || 'None.'),
  ];
  return `${sections.join('\n\n')}\n`;
}

function modelSection(coverage: ModelCoverage): string[] {
  return [
    `### ${asMarkdownText(coverage.model.name)}`,
    `\`\`\`mermaid\n${diagramOf(coverage)}\n\`\`\``,
    table(
      ['Line', 'From', 'Condition', 'Action', 'To', 'Result'],
      coverage.rows.map(({ transition: { line, from, condition, action, to }, ...row }) => [
        ...[String(line), from, condition ?? '', action ?? '', to],
        `${MARKS[row.result]} ${row.result}${row.whyNot ? `: ${row.whyNot}` : ` (${row.steps.length}×)`}`,
      ]),
    ),
  ];
}

function table(titles: string[], rows: string[][]): string {
  const cells = rows.map((row) => row.map((cell) => asMarkdownText(cell.replace(/\s+/g, ' '))));
  return [titles, titles.map(() => '---'), ...cells]
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n');
}
