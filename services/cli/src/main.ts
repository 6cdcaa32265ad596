import { CommanderError } from 'commander';
import { program } from './usage/program';

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2; // It has been printed.
  console.error(error instanceof Error ? error.message : error);
  return error instanceof Error && error.name === 'InputError' ? 2 : 1;
}

try {
  await program.parseAsync();
} catch (error) {
  // Not exitCode: a half-started service may still hold connections open.
  process.exit(exitStatusOf(error));
}
