import type { ExportFile } from './files';
import type { JsonPath } from './json-splitter';
import { readJsonValues } from './json-values';
import { idOf, Skip, type Entry, type Fields, type ReadContext, type Source } from './source';
import { readTelegramMessage, type TelegramChat } from './telegram-message';

/** A kind of chat that is not listed here is taken to be private. */
const SHARED_CHAT = /^(private|public)_(group|supergroup|channel)$/;
const HEADER_FIELDS = new Set<unknown>(['name', 'type', 'id']);

/** Reads the file twice, so that a chat's kind is known before any of its messages is parsed. */
export async function openTelegram(file: ExportFile, context: ReadContext): Promise<Source> {
  const headers = await readHeaders(file);
  const chats = new Map<string, TelegramChat>();
  const names = new Set<string>();
  for (const [place, { name, type, id }] of headers) {
    if (typeof type !== 'string' || !SHARED_CHAT.test(type)) continue;
    const title = idOf(name) ?? 'Unnamed chat';
    const unique = names.has(title) ? `${title} (${idOf(id) ?? place})` : title;
    names.add(unique);
    chats.set(place, { name: unique, notices: new Set() });
  }
  if (headers.size > chats.size) {
    context.note(`Direct chats are never read. This export holds ${headers.size - chats.size}.`);
  }
  return { format: 'telegram', entries: () => readChats(file, chats, context) };
}

/** Splits a path into a chat's place and the path inside it. A one-chat export is its own chat. */
function locate(path: JsonPath): { place: string; inside: JsonPath } {
  const length = path[0] === 'chats' || path[0] === 'left_chats' ? 3 : 0;
  return { place: path.slice(0, length).join('.'), inside: path.slice(length) };
}

async function readHeaders(file: ExportFile): Promise<Map<string, Fields>> {
  const headers = new Map<string, Fields>();
  const values = readJsonValues(file, (path) => {
    const [field] = locate(path).inside;
    if (field === undefined) return 'enter';
    return HEADER_FIELDS.has(field) ? 'take' : 'pass';
  });
  for await (const { path, value } of values) {
    if (value instanceof Skip) continue; // The second reading reports damage.
    const { place, inside } = locate(path);
    headers.set(place, { ...headers.get(place), [String(inside[0])]: value });
  }
  return headers;
}

async function* readChats(
  file: ExportFile,
  chats: Map<string, TelegramChat>,
  context: ReadContext,
): AsyncGenerator<Entry> {
  const choose = (path: JsonPath) => {
    const { place, inside } = locate(path);
    if (inside.length === 0) return 'enter';
    if (inside[0] !== 'messages' || !chats.has(place)) return 'pass';
    return inside.length === 1 ? 'enter' : 'take';
  };
  for await (const { path, where, value } of readJsonValues(file, choose, context.progress)) {
    const chat = chats.get(locate(path).place);
    if (value instanceof Skip) yield { where, content: value };
    else if (chat) yield { where, content: readTelegramMessage(value, chat, context) };
  }
}
