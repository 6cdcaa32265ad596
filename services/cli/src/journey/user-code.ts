import { InputError, messageOf } from '@rookery/runtime/errors';
import type { Jiti } from 'jiti';
import { relative, resolve } from 'node:path';

/** Where the source maps put Rookery's own frames, seen from the folder of its build. */
const OUR_SOURCES = /^\.\.\/(?:libs|services)\/[^/]+\/src\//;

let loader: Promise<Jiti> | undefined;

/** Node 22.12 cannot run TypeScript, and later ones only some of it, and not under node_modules. */
export async function importUserCode(path: string): Promise<Record<string, unknown>> {
  loader ??= import('jiti/static').then(({ createJiti }) =>
    createJiti(import.meta.url, {
      fsCache: false,
      // It has only types, and need not be installed where the journey is.
      virtualModules: { 'rookery/journey': {} },
    }),
  );
  try {
    return await (await loader).import(resolve(path));
  } catch (error) {
    const [reason = ''] = messageOf(error).split('\nRequire stack:');
    throw new InputError(`${path} cannot be loaded: ${reason.trim()}`);
  }
}

/** The innermost place in the user's own files that `error` passed through. */
export function placeOf(error: unknown): string | undefined {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  for (const [, file = '', line] of stack.matchAll(
    /^ +at (?:.*?\(|async )?(\/.*):(\d+):\d+\)?$/gm,
  )) {
    const isOurs =
      file.startsWith(`${import.meta.dirname}/`) ||
      OUR_SOURCES.test(relative(import.meta.dirname, file)) ||
      /\/node_modules\/(?!rookery\/examples)/.test(file);
    if (!isOurs) return `${relative('.', file)}:${line}`;
  }
  return undefined;
}
