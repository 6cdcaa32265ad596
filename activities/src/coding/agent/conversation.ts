import type {
  ModelContent,
  ModelMessage,
  ModelRequest,
  ModelTool,
} from '@rookery/connectors/anthropic';
import { failureSignature, headAndTail } from '@rookery/rules';
import type { TranscriptEntry } from '@rookery/schemas';

export type Entry<T extends TranscriptEntry['type']> = Extract<TranscriptEntry, { type: T }>;
export type ToolCall = Extract<ModelContent, { type: 'tool_use' }>;
type Block = Exclude<ModelMessage['content'], string>[number];

const DIGEST_LIMIT = 20_000;
const MOVED_TO = 'The repository is now at ';

export function ofType<T extends TranscriptEntry['type']>(
  entries: TranscriptEntry[],
  type: T,
): Entry<T>[] {
  return entries.filter((entry): entry is Entry<T> => entry.type === type);
}

function callsIn({ content }: Entry<'reply'>): ToolCall[] {
  return (content as ModelContent[]).filter((block) => block.type === 'tool_use');
}

export function textOf({ content }: Entry<'reply'>): string {
  return (content as ModelContent[])
    .flatMap((block) => (block.type === 'text' ? block.text : []))
    .join('\n')
    .trim();
}

/** The entries from the last one of this type onwards. */
export function since(
  entries: TranscriptEntry[],
  type: TranscriptEntry['type'],
): TranscriptEntry[] {
  return entries.slice(
    Math.max(
      0,
      entries.findLastIndex((entry) => entry.type === type),
    ),
  );
}

export function unansweredCalls(entries: TranscriptEntry[]): ToolCall[] {
  const [reply, ...after] = since(since(entries, 'conversation'), 'reply');
  if (reply?.type !== 'reply') return [];
  const answered = new Set(ofType(after, 'result').map(({ callId }) => callId));
  return callsIn(reply).filter(({ id }) => !answered.has(id));
}

/** Whether the current conversation's instructions, or a message in it, hold this text. */
export function mentions(entries: TranscriptEntry[], text: string): boolean {
  return since(entries, 'conversation').some(
    (entry) =>
      (entry.type === 'conversation' && entry.system.includes(text)) ||
      (entry.type === 'message' && entry.text.includes(text)),
  );
}

/** What to tell the model, unless this is the last folder that it heard of. A task can move back. */
export function newsOfFolder(entries: TranscriptEntry[], folder: string): string | undefined {
  const current = since(entries, 'conversation');
  const news = `${MOVED_TO}${folder}.`;
  const last = ofType(current, 'message').findLast(({ text }) => text.startsWith(MOVED_TO));
  const isKnown = last
    ? last.text === news
    : ofType(current, 'conversation').some(({ system }) => system.includes(folder));
  return isKnown ? undefined : news;
}

/** The same entries always give the same request, which the cache and thinking signatures need. */
export function toRequest(
  entries: TranscriptEntry[],
): Pick<ModelRequest, 'system' | 'tools' | 'messages'> {
  const current = since(entries, 'conversation');
  const [start] = ofType(current, 'conversation');
  const messages: { role: 'user' | 'assistant'; content: Block[] }[] = [];
  for (const entry of current) {
    const role = entry.type === 'reply' ? 'assistant' : 'user';
    const content = blocksOf(entry);
    const last = messages.at(-1);
    if (last?.role === role) last.content.push(...content);
    else if (content.length > 0) messages.push({ role, content });
  }
  return { system: start?.system ?? '', tools: start?.tools as ModelTool[], messages };
}

function blocksOf(entry: TranscriptEntry): Block[] {
  switch (entry.type) {
    case 'conversation':
      return [{ type: 'text', text: entry.briefing }];
    case 'prompt':
    case 'message':
      return [{ type: 'text', text: entry.text }];
    case 'reply':
      return [...(entry.content as Block[])];
    case 'result':
      return [
        {
          type: 'tool_result',
          tool_use_id: entry.callId,
          content: entry.output,
          is_error: entry.isError,
        },
      ];
    case 'broken-reply':
    case 'outcome':
      return [];
  }
}

/** What a fresh conversation must know of the earlier ones. The files hold the rest. */
export function digestOf(entries: TranscriptEntry[]): string {
  const cut = (text: string, limit: number): string => headAndTail(text, limit, () => '…');
  const concluded = entries.flatMap((entry) => {
    if (entry.type === 'outcome' && !entry.outcome.ending)
      return `Step ${entry.step} ended with: ${cut(entry.outcome.answer, 3000)}`;
    return entry.type === 'message' && entry.text.startsWith('## Message')
      ? entry.text.replace('## ', '')
      : [];
  });
  const recent = ofType(since(entries, 'outcome'), 'reply')
    .slice(-30)
    .flatMap((reply) => [
      cut(textOf(reply), 600),
      ...callsIn(reply).map(({ name, input }) => cut(`${name} ${JSON.stringify(input)}`, 200)),
    ]);
  return [
    '# So far',
    'The conversation grew too long, and starts afresh here. Your changes are in the files: see git status and git diff.',
    cut(concluded.join('\n\n'), DIGEST_LIMIT),
    `Your latest remarks and tool calls:\n${cut(recent.filter(Boolean).join('\n'), DIGEST_LIMIT)}`,
  ].join('\n\n');
}

/** The failure that this step has met three times running, with nothing else between. */
export function repeatedFailure(entries: TranscriptEntry[]): string | undefined {
  const step = since(entries, 'outcome');
  const calls = new Map(
    ofType(step, 'reply')
      .flatMap(callsIn)
      .map((call) => [call.id, call]),
  );
  const attempts = step.flatMap((entry) => {
    if (entry.type === 'broken-reply') return { failure: entry.error, input: '' };
    if (entry.type !== 'result') return [];
    return {
      failure: entry.isError ? entry.output : undefined,
      input: JSON.stringify(calls.get(entry.callId)?.input),
    };
  });
  const lastThree = attempts.slice(-3);
  const kinds = new Set(
    lastThree.map(({ failure, input }) => `${input} ${failure && failureSignature(failure)}`),
  );
  return lastThree.length === 3 && kinds.size === 1 ? lastThree[0]?.failure : undefined;
}
