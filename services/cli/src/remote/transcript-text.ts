import type { TranscriptPart } from '@rookery/schemas/api';
import { harmless, oneLine } from './terminal';

const MOST_OUTPUT_LINES = 12;

/** Only Rookery's own labels start a line, so that no text can pass for one. */
export function partText(part: TranscriptPart): string {
  switch (part.type) {
    case 'step':
      return `\n== ${oneLine(part.name)}`;
    case 'tool-call':
      return labelled('tool', oneLine(`${part.tool} ${JSON.stringify(part.input)}`, 200));
    case 'tool-result':
      return labelled(part.isError ? 'failed' : 'result', shortened(part.output));
    default:
      return labelled(part.type === 'text' ? 'agent' : part.type, part.text);
  }
}

function labelled(label: string, text: string): string {
  const margin = 10;
  return label.padEnd(margin) + harmless(text.trim()).replaceAll('\n', '\n'.padEnd(margin + 1));
}

function shortened(output: string): string {
  const lines = output.trim().split('\n');
  const left = lines.length - MOST_OUTPUT_LINES;
  if (left <= 1) return output;
  return [...lines.slice(0, MOST_OUTPUT_LINES), `… ${left} more lines (see --json)`].join('\n');
}
