import type { Chart, Report, ReportSection } from '@rookery/schemas';
import { fillOf, valueText } from './chart';
import { escape, linked } from './markup';

const SOFT = 'color:#566072;font-size:13px';
/** A mail has no room for a long timeline as rows. */
const MAX_ROWS = 14;

/** Tables and inline styles only: Gmail and Outlook drop SVG and most of a style sheet. */
export function renderMail({ title, subtitle, sections, footer }: Report): string {
  return `<!doctype html>
<html lang="en"><body><div style="max-width:600px;font:15px/1.5 Arial,sans-serif;color:#1b2230">
<h1 style="margin:0;font-size:22px">${escape(title)}</h1>
<p style="margin:0;${SOFT}">${escape(subtitle)}</p>
${sections.map(section).join('\n')}
<p style="margin-top:24px;padding-top:12px;border-top:1px solid #e0e4ea;${SOFT}">${escape(footer)}</p>
</div></body></html>
`;
}

function section({ heading, chart, items }: ReportSection): string {
  const paragraphs = items.map((item) => {
    const detail = item.detail ? `<br><span style="${SOFT}">${escape(item.detail)}</span>` : '';
    return `<p style="margin:6px 0;${chart ? SOFT : ''}">${linked(item)}${detail}</p>`;
  });
  const title = `<h2 style="margin:22px 0 6px;font-size:16px">${escape(heading)}</h2>`;
  return title + (chart ? bars(chart) : '') + paragraphs.join('');
}

function bars(chart: Chart): string {
  const rows = chart.points.slice(-MAX_ROWS).map(({ label, value }) => {
    const filled = Math.round(100 * fillOf(chart, value));
    const bar = cell(filled, '#3461c1') + cell(100 - filled, '#e0e4ea');
    return `<tr><td width="34%">${escape(label)}</td><td>${table(`<tr>${bar}</tr>`)}</td><td width="12%" align="right">${valueText(chart, value)}</td></tr>`;
  });
  return table(rows.join(''));
}

function cell(percent: number, colour: string): string {
  return percent > 0 ? `<td width="${percent}%" height="12" bgcolor="${colour}"></td>` : '';
}

function table(rows: string): string {
  return `<table width="100%" cellpadding="0" cellspacing="0" style="font:inherit">${rows}</table>`;
}
