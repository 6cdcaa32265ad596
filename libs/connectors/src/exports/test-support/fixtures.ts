import type { HistoryMessage } from '@rookery/schemas';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { openExport, type ExportOptions } from '../chat-export';

const scratch = mkdtempSync(join(tmpdir(), 'rookery-exports-'));
afterAll(() => rmSync(scratch, { recursive: true }));

export function bytesOf(content: unknown): Buffer {
  if (ArrayBuffer.isView(content)) return Buffer.from(content as Uint8Array);
  return Buffer.from(typeof content === 'string' ? content : JSON.stringify(content, null, 1));
}

export function folderOf(files: Record<string, unknown>): string {
  const folder = mkdtempSync(join(scratch, 'export-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytesOf(content));
  }
  return folder;
}

export function fileOf(content: unknown): string {
  return join(folderOf({ export: content }), 'export');
}

export async function read(path: string, options?: ExportOptions) {
  const chat = await openExport(path, options);
  const messages: HistoryMessage[] = [];
  try {
    for await (const message of chat.messages()) messages.push(message);
  } finally {
    chat.close();
  }
  return Object.assign(chat, { all: messages });
}
