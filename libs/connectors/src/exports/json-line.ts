import type { HistoryMessage } from '@rookery/schemas';
import { idOf, isFields, MAX_NESTING, Skip, type ReadContext } from './source';
import { readIsoTime } from './times';

const KEYS = new Set(['id', 'channel', 'author', 'time', 'text', 'thread', 'bot', 'mentions']);
const FLAGS = new Map<unknown, boolean>([
  ...[true, 1, 'true', '1', 'yes'].map((value) => [value, true] as const),
  ...[false, 0, 'false', '0', 'no', '', undefined].map((value) => [value, false] as const),
]);

/** Reads `{id, channel, author, time, text, thread?, bot?, mentions?}`. */
export function readJsonLine(line: string, context: ReadContext): HistoryMessage | Skip {
  const fields = readFields(line);
  if (fields instanceof Skip) return fields;
  const [id, channel, author] = ['id', 'channel', 'author'].map((key) => idOf(fields.get(key)));
  if (!id) return new Skip('no id');
  if (!channel) return new Skip('no channel');
  if (!author) return new Skip('no author');
  const time = readIsoTime(fields.get('time'), context);
  if (time instanceof Skip) return time;

  if (!fields.has('text')) return new Skip('no text');
  const text = fields.get('text') ?? '';
  if (typeof text === 'object') return new Skip('text is not a string');
  const thread = fields.get('thread');
  if (typeof thread === 'object' || thread === true) return new Skip('thread is not an id');
  const mentions = fields.get('mentions');
  const flag = fields.get('bot');
  const bot = FLAGS.get(typeof flag === 'string' ? flag.trim().toLowerCase() : flag);
  if (bot === undefined) return new Skip('bot is neither true nor false');

  return {
    id,
    channel,
    author,
    authorName: author,
    bot,
    mentions: mentions ? [mentions].flat().flatMap((person) => idOf(person) ?? []) : [],
    time,
    text: String(text).trim().normalize(),
    thread: idOf(thread),
  };
}

/** The known fields, whatever the case and spacing of their keys. Null reads as undefined. */
function readFields(line: string): Map<string, unknown> | Skip {
  let parsed: unknown;
  try {
    parsed = JSON.parse(line);
    if (!isFields(parsed)) return new Skip('not a JSON object');
    if (nestsDeeperThan(MAX_NESTING, parsed)) return new Skip('nested too deeply');
    if (Object.values(parsed).some(mayBeRounded)) parsed = JSON.parse(line, keepDigits);
  } catch {
    return new Skip('not valid JSON', 'each line must be one whole object');
  }
  const fields = new Map<string, unknown>();
  for (const [written, value] of Object.entries(parsed as object)) {
    const key = written.trim().toLowerCase();
    if (fields.has(key)) return new Skip('a key is given twice', key);
    if (KEYS.has(key)) fields.set(key, value ?? undefined);
  }
  return fields;
}

function nestsDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => nestsDeeperThan(levels - 1, inner));
}

/** As doubles, two 64-bit ids can be the same number. */
function mayBeRounded(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(mayBeRounded);
  return typeof value === 'number' && !Number.isSafeInteger(value);
}

function keepDigits(_key: string, value: unknown, parsed?: { source?: string }): unknown {
  return mayBeRounded(value) ? parsed?.source : value;
}
