import type { Chart, Report, ReportSection } from '@rookery/schemas';
import { fillOf, peakOf, valueText } from './chart';
import { escape, linked } from './markup';

const STYLE = `
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1b2230; --soft: #566072;
  --line: #e0e4ea; --bar: #3461c1 }
@media (prefers-color-scheme: dark) { :root { --page: #12151b; --card: #1b2029; --ink: #e7eaf0;
  --soft: #a0a9b8; --line: #303846; --bar: #7ea4f4 } }
body { max-width: 62rem; margin: 0 auto; padding: 2rem 1rem; background: var(--page);
  color: var(--ink); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.6rem }
h2 { margin: 0 0 .75rem; font-size: 1rem }
main { margin: 1.5rem 0 .5rem; columns: 24rem; column-gap: 1rem }
section { margin-bottom: 1rem; padding: 1rem 1.25rem; break-inside: avoid; background: var(--card);
  border: 1px solid var(--line); border-radius: 8px }
ul { margin: 0; padding-left: 1.1rem }
li + li { margin-top: .4rem }
p { margin: .4rem 0 0 }
p, small, footer { color: var(--soft); font-size: .9rem }
small, svg { display: block }
text { fill: var(--ink); font-size: 13px; font-variant-numeric: tabular-nums }
@media (max-width: 26rem) { text { font-size: 17px } }
.axis { fill: var(--soft) } .track { fill: var(--line) } .bar { fill: var(--bar) }`;

/** One page that loads nothing and runs nothing. */
export function renderHtml({ title, subtitle, sections, footer }: Report): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escape(title)}</title>
<style>${STYLE}
</style>
</head>
<body>
<header><h1>${escape(title)}</h1><p>${escape(subtitle)}</p></header>
<main>
${sections.map(section).join('\n')}
</main>
<footer>${escape(footer)}</footer>
</body>
</html>
`;
}

function section({ heading, chart, items }: ReportSection): string {
  const contents = items.map(
    (item) => linked(item) + (item.detail ? `<small>${escape(item.detail)}</small>` : ''),
  );
  const body = chart
    ? svg(chart) + contents.map((caption) => `<p>${caption}</p>`).join('')
    : `<ul>${contents.map((item) => `<li>${item}</li>`).join('')}</ul>`;
  return `<section><h2>${escape(heading)}</h2>${body}</section>`;
}

function svg(chart: Chart): string {
  const { height, shapes } = chart.kind === 'bars' ? bars(chart) : timeline(chart);
  const spoken = chart.points.map(({ label, value }) => `${label}: ${valueText(chart, value)}`);
  return `<svg role="img" aria-label="${escape(spoken.join(', '))}" viewBox="0 0 420 ${height}">${shapes.join('')}</svg>`;
}

interface Drawing {
  height: number;
  shapes: string[];
}

function bars(chart: Chart): Drawing {
  const [row, left, width] = [26, 165, 200];
  const shapes = chart.points.flatMap(({ label, value }, index) => {
    const y = index * row;
    return [
      text(0, y + 17, label),
      rect('track', left, y + 6, width, 13),
      rect('bar', left, y + 6, width * fillOf(chart, value), 13),
      text(420, y + 17, valueText(chart, value), 'text-anchor="end"'),
    ];
  });
  return { height: chart.points.length * row, shapes };
}

function timeline(chart: Chart): Drawing {
  const { points } = chart;
  const [floor, tallest, step] = [110, 88, 420 / points.length];
  const columns = points.map(({ label, value }, index) => {
    const height = Math.max(2, tallest * fillOf(chart, value));
    const kind = value === null ? 'track' : 'bar';
    const column = rect(kind, (index + 0.1) * step, floor - height, 0.8 * step, height);
    return `<g><title>${escape(`${label}: ${valueText(chart, value)}`)}</title>${column}</g>`;
  });
  const axes = [
    text(0, 13, `peak ${valueText(chart, peakOf(chart))}`, 'class="axis"'),
    text(0, floor + 17, points[0]?.label ?? '', 'class="axis"'),
    text(420, floor + 17, points.at(-1)?.label ?? '', 'class="axis" text-anchor="end"'),
  ];
  return { height: floor + 22, shapes: [...columns, ...axes] };
}

function rect(kind: string, ...box: [x: number, y: number, width: number, height: number]): string {
  const [x, y, width, height] = box.map((length) => length.toFixed(1));
  return `<rect class="${kind}" x="${x}" y="${y}" width="${width}" height="${height}" rx="2"/>`;
}

function text(x: number, y: number, content: string, attributes = ''): string {
  return `<text x="${x}" y="${y}" ${attributes}>${escape(content)}</text>`;
}
