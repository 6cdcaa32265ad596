import { InputError, messageOf } from '@rookery/runtime/errors';
import type { Jiti } from 'jiti';
import { relative, resolve } from 'node:path';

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
    throw new InputError(`${path} cannot be loaded: ${messageOf(error).trim()}`);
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
      /\/node_modules\/(?!rookery\/examples)/.test(file);
    if (!isOurs) return `${relative('.', file)}:${line}`;
  }
  return undefined;
}
