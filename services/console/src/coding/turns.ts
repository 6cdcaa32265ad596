import type { TranscriptPart } from '@rookery/schemas/api';

type Part<Type> = Extract<TranscriptPart, { type: Type }>;
export type ToolCall = Part<'tool-call'>;
export type ToolResult = Part<'tool-result'>;

/** One thing to show. A tool's result is shown with its call. */
export interface Turn {
  key: string;
  part: TranscriptPart;
  result?: ToolResult;
}

export function turnsOf(entries: { position: number; parts: TranscriptPart[] }[]): Turn[] {
  const turns: Turn[] = [];
  const unanswered = new Map<string, Turn>();
  for (const { position, parts } of entries) {
    for (const [index, part] of parts.entries()) {
      if ('text' in part && !part.text.trim()) continue;
      const call = part.type === 'tool-result' && unanswered.get(part.id);
      if (call) {
        call.result = part;
        unanswered.delete(part.id);
        continue;
      }
      const turn = { key: `${position}.${index}`, part };
      if (part.type === 'tool-call') unanswered.set(part.id, turn);
      turns.push(turn);
    }
  }
  return turns;
}

/** The argument that says most about a call: its command, its pattern or its path. */
export function gistOf({ input }: ToolCall): string {
  const values = [input.command, input.pattern, input.path, ...Object.values(input)];
  return values.find((value) => typeof value === 'string') ?? '';
}
