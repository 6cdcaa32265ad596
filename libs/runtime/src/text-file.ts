import { readFile, stat } from 'node:fs/promises';
import { InputError, messageOf } from './input-error';

function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

/** Reads a file that a person wrote: UTF-8 or UTF-16, with or without a BOM, any line ending. */
export async function readTextFile(path: string, maxBytes = 1 << 20): Promise<string> {
  let bytes: Buffer | undefined;
  try {
    if ((await stat(path)).size <= maxBytes) bytes = await readFile(path);
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${messageOf(error)}`);
  }
  if (!bytes) throw new InputError(`${path} is larger than the limit of ${maxBytes} bytes.`);
  try {
    const decoder = new TextDecoder(detectEncoding(bytes), { fatal: true });
    return decoder.decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    throw new InputError(`${path} is neither UTF-8 nor UTF-16. Save it as UTF-8.`);
  }
}
