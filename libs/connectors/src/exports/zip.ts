import { isUtf8 } from 'node:buffer';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { isJsonFile, type ExportFile } from './files';

const MAX_FILES = 500_000;

// A zip may expand to this size or by this factor, whichever is more.
const ALWAYS_ALLOWED_BYTES = 256 << 20;
const MAX_EXPANSION = 100;

/** The JSON files in a zip. Nothing is written to disk, and none may outgrow its stated size. */
export async function openZip(path: string): Promise<{ files: ExportFile[]; close(): void }> {
  const zip = await yauzl.openPromise(path, { autoClose: false, decodeStrings: false });
  try {
    return { files: await list(zip), close: () => zip.close() };
  } catch (error) {
    zip.close();
    throw error;
  }
}

async function list(zip: ZipFile): Promise<ExportFile[]> {
  const advice = 'If you trust it, unzip it and give the folder.';
  if (zip.entryCount > MAX_FILES) throw new Error(`it holds over ${MAX_FILES} files. ${advice}`);
  const files: ExportFile[] = [];
  for await (const entry of zip.eachEntry()) {
    const name = nameOf(entry)
      .replaceAll('\\', '/')
      .replace(/^\.?\//, '')
      .normalize();
    const open = () => zip.openReadStreamPromise(entry);
    if (isJsonFile(name)) files.push({ name, size: entry.uncompressedSize, open });
  }
  const expanded = files.reduce((total, { size }) => total + size, 0);
  if (expanded > Math.max(ALWAYS_ALLOWED_BYTES, MAX_EXPANSION * zip.fileSize)) {
    throw new Error(`it expands to over ${MAX_EXPANSION} times its size. ${advice}`);
  }
  return files;
}

/** Slack writes names in UTF-8 without setting the flag that says so. */
function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: Entry): string {
  if (isUtf8(fileNameRaw)) return fileNameRaw.toString();
  return yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
}
