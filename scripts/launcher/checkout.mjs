import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** @param {string} path */
export const inCheckout = (path) => join(root, path);

const tools = inCheckout('node_modules/.bin');

/** @param {string} name */
export const tool = (name) => join(tools, name);

/** npm puts the checkout's tools on PATH itself; the install must not rely on what it replaces. */
export const machinePath = (process.env.PATH ?? '')
  .split(delimiter)
  .filter((folder) => folder !== tools)
  .join(delimiter);

/** With the pinned Node first, so that every tool runs under it. */
export const toolPath = tools + delimiter + machinePath;
