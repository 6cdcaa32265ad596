import { InputError } from '@rookery/runtime/errors';
import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { encodingOf } from './encoding';
import { diskFile, listFolder, type ExportFile } from './files';
import { openJsonLines } from './json-lines';
import { openSlack } from './slack';
import type { ReadContext, Source } from './source';
import { openTelegram } from './telegram';
import { openZip } from './zip';

const HEAD_BYTES = 1 << 16;
const TELEGRAM_KEY = /"(messages|chats|personal_information)"\s*:\s*[[{]/;

export type OpenSource = Source & { close?(): void };

/** Goes by what is inside, never by the name. */
export async function openSource(path: string, context: ReadContext): Promise<OpenSource> {
  const found = await stat(path);
  if (found.isDirectory()) return openFiles(await listFolder(path), path, context);
  if (!found.isFile()) {
    throw new InputError(`${path} is not a file or a folder. Save piped input to a file first.`);
  }
  const bytes = await headOf(path);
  if (bytes.toString('latin1', 0, 2) === 'PK') {
    const { files, close } = await openZip(path);
    try {
      return { ...(await openFiles(files, path, context)), close };
    } catch (error) {
      close();
      throw error;
    }
  }
  const encoding = encodingOf(bytes);
  const head = new TextDecoder(encoding).decode(bytes).trimStart();
  if (/^\[\s*[{\]]/.test(head)) {
    throw new InputError(
      `${path} is a JSON array. Give a whole Slack export, or put one object on each line: jq -c '.[]' does that.`,
    );
  }
  if (head.startsWith('{') && TELEGRAM_KEY.test(head) && !/^.*"author"\s*:/.test(head)) {
    return openTelegram(diskFile(path, basename(path), found.size), context);
  }
  return openJsonLines({ path, size: found.size, encoding }, context);
}

async function headOf(path: string): Promise<Buffer> {
  const handle = await open(path);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

function openFiles(files: ExportFile[], path: string, context: ReadContext): Promise<Source> {
  const markers = files.filter(({ name }) => /^([^/]+\/)?(channels|result)\.json$/.test(name));
  const atTop = markers.filter(({ name }) => !name.includes('/'));
  const [marker, another] = atTop.length > 0 ? atTop : markers;
  if (!marker) {
    throw new InputError(
      `${path} holds neither Slack's channels.json nor Telegram's result.json. For JSON Lines, give the file itself.`,
    );
  }
  if (another) {
    throw new InputError(`${path} holds both ${marker.name} and ${another.name}. Give one export.`);
  }
  return marker.name.endsWith('result.json')
    ? openTelegram(marker, context)
    : openSlack(files, marker.name.slice(0, -'channels.json'.length), context);
}
