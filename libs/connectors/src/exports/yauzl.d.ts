// The package ships no types. These cover what zip.ts uses.
declare module 'yauzl' {
  import type { Readable } from 'node:stream';

  export interface Entry {
    fileNameRaw: Buffer;
    generalPurposeBitFlag: number;
    extraFields: unknown[];
    uncompressedSize: number;
  }

  export interface ZipFile {
    entryCount: number;
    fileSize: number;
    eachEntry(): AsyncIterable<Entry>;
    openReadStreamPromise(entry: Entry): Promise<Readable>;
    close(): void;
  }

  const yauzl: {
    openPromise(
      path: string,
      options: { autoClose: boolean; decodeStrings: boolean },
    ): Promise<ZipFile>;
    getFileNameLowLevel(flags: number, name: Buffer, extra: unknown[], strict: boolean): string;
  };
  export default yauzl;
}
