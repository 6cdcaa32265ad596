import { unzipSync } from 'fflate';
import { posix } from 'node:path';
import { gunzipSync } from 'node:zlib';

// Both read one file into memory, so no path in an archive ever reaches the file system.

export function readFromZip(archive: Uint8Array, path: string): Uint8Array {
  const file = unzipSync(archive, { filter: ({ name }) => name === path })[path];
  if (!file) throw new Error(`the archive holds no ${path}`);
  return file;
}

const blockSize = 512;

export function readFromTarball(archive: Uint8Array, path: string): Uint8Array {
  const tar = gunzipSync(archive);
  for (let offset = 0; offset + blockSize <= tar.length;) {
    const { name, size, isFile } = readHeader(tar.subarray(offset, offset + blockSize));
    const start = offset + blockSize;
    if (!(size >= 0 && start + size <= tar.length)) break;
    if (isFile && name === posix.normalize(path)) return tar.subarray(start, start + size);
    offset = start + Math.ceil(size / blockSize) * blockSize;
  }
  throw new Error(`the archive holds no ${path}`);
}

/** The offsets are those of POSIX's ustar header. */
function readHeader(header: Buffer) {
  const field = (start: number, length: number) =>
    header.toString('utf8', start, start + length).replace(/\0.*/s, '');
  const prefix = field(257, 6) === 'ustar' ? field(345, 155) : '';
  return {
    name: posix.join(prefix, field(0, 100)),
    size: Number.parseInt(field(124, 12), 8),
    isFile: ['', '0'].includes(field(156, 1)),
  };
}
