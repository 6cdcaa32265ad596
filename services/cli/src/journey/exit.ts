import { InputError, messageOf } from '@rookery/runtime/errors';
import { harmless } from '../remote/terminal';

/**
 * Takes charge of the exit status, in a process that runs the user's code. That code may leave a
 * server open, or call `process.exit(0)` halfway, which must not look like a pass.
 */
export function holdExit(): (status: number) => Promise<never> {
  const cutShort = (): void => {
    console.error('The process was ended before the journey was over.');
    process.exitCode = 1;
  };
  process.once('exit', cutShort);
  return async (status) => {
    process.off('exit', cutShort);
    const flushed = (stream: NodeJS.WriteStream) => new Promise((done) => stream.write('', done));
    await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
    process.exit(status);
  };
}

/** Prints the error, and returns the exit status for it. */
export function complain(error: unknown): number {
  console.error(harmless(messageOf(error)));
  return error instanceof InputError ? 2 : 1;
}
