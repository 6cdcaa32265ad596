import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';

export interface ExportFile {
  /** From the top of the folder or zip, with forward slashes, in Unicode's composed form. */
  name: string;
  size: number;
  open(): Promise<AsyncIterable<Uint8Array>>;
}

/** An export may sit in a folder of its own, and a Slack export has one for each channel. */
const MAX_FOLDER_DEPTH = 2;

export function diskFile(path: string, name: string, size: number): ExportFile {
  return { name, size, open: async () => createReadStream(path) };
}

/** Leaves out the hidden companions that macOS adds to a zip. */
export function isJsonFile(name: string): boolean {
  return name.endsWith('.json') && !/(^|\/)(\.|__MACOSX\/)/.test(name);
}

/** The JSON files in a folder. Links are not followed. */
export async function listFolder(folder: string, within: string[] = []): Promise<ExportFile[]> {
  const files: ExportFile[][] = [];
  for (const entry of await readdir(join(folder, ...within), { withFileTypes: true })) {
    const parts = [...within, entry.name];
    if (entry.isDirectory() && within.length < MAX_FOLDER_DEPTH) {
      files.push(await listFolder(folder, parts));
    } else if (entry.isFile() && isJsonFile(parts.join('/'))) {
      const path = join(folder, ...parts);
      files.push([diskFile(path, parts.join('/').normalize(), (await stat(path)).size)]);
    }
  }
  return files.flat();
}
