import { closeSync, openSync, writeSync } from 'node:fs';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';

const tailLength = 20;

/** The lines that a child prints: logged, handed to listeners, and the last few kept for errors. */
export class ProcessOutput {
  readonly tail: string[] = [];
  private readonly listeners: ((line: string) => void)[] = [];
  private log: number | undefined;

  constructor(logFile?: string) {
    if (logFile) this.log = openSync(logFile, 'a', 0o600);
  }

  read(stream: Readable): void {
    createInterface({ input: stream }).on('line', (line) => {
      if (this.tail.push(line) > tailLength) this.tail.shift();
      this.writeToLog(line);
      for (const listener of this.listeners) listener(line);
    });
  }

  onLine(listener: (line: string) => void): void {
    this.listeners.push(listener);
  }

  close(): void {
    if (this.log !== undefined) closeSync(this.log);
    this.log = undefined;
  }

  private writeToLog(line: string): void {
    try {
      if (this.log !== undefined) writeSync(this.log, `${line}\n`);
    } catch {
      // A full disk must not take down the process that has to stop the others in order.
    }
  }
}
