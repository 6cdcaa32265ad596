import { tool } from './checkout.mjs';
import { prepare } from './child.mjs';

/** @param {string[]} args */
export function nx(args) {
  // No task needs the credentials in `.env`, which Nx would otherwise load for each.
  const env = { NX_DAEMON: 'false', NX_TUI: 'false', NX_LOAD_DOT_ENV_FILES: 'false' };
  return prepare(tool('nx'), args, { env });
}
