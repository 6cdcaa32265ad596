import {
  bind,
  BINDING_KINDS,
  type BindingKind,
  type Findings,
  type Model,
  parseModel,
  type Remark,
} from '@rookery/rules/journeys';
import { InputError, messageOf } from '@rookery/runtime/errors';
import { readTextFile } from '@rookery/runtime/text-file';
import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Actor } from 'rookery/journey';
import { importUserCode } from './user-code';

const ENDINGS = ['ts', 'mts', 'js', 'mjs'];

export type UserFunction = (actor: Actor) => unknown;
/** By the model's names for them. */
export type Functions = Record<BindingKind, Map<string, UserFunction>>;

/** A model is given as its file, or as the folder in which that is called `model`. */
export function modelFileAt(path: string): string {
  return existsSync(path) && statSync(path).isDirectory() ? join(path, 'model') : path;
}

export async function readModel(file: string): Promise<Model & Findings> {
  return parseModel(await readTextFile(file));
}

export function functionFile(modelFile: string, kind: BindingKind): string | undefined {
  return ENDINGS.map((ending) => join(dirname(modelFile), `${kind}.${ending}`)).find(existsSync);
}

/** Loads the files beside a model, and calls nothing in them. */
export async function bindFunctions(
  model: Model,
  modelFile: string,
): Promise<Findings & { functions: Functions }> {
  const functions: Functions = { actions: new Map(), states: new Map(), conditions: new Map() };
  const findings: Findings = { errors: [], warnings: [] };
  for (const kind of BINDING_KINDS) {
    const file = functionFile(modelFile, kind);
    try {
      const exported = file ? await importUserCode(file) : {};
      const names = Object.keys(exported).filter((name) => typeof exported[name] === 'function');
      const { bound, errors, warnings } = bind(model, kind, names);
      for (const [name, as] of bound) functions[kind].set(name, exported[as] as UserFunction);
      findings.errors.push(...errors);
      findings.warnings.push(...warnings);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      findings.errors.push({ line: null, message: messageOf(error) });
    }
  }
  return { functions, ...findings };
}

export function remarkText(file: string, { line, message }: Remark): string {
  return `${file}${line ? `:${line}` : ''}: ${message}`;
}
