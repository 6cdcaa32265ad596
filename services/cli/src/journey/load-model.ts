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
import { existsSync, readdirSync, statSync } from 'node:fs';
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
      const exported = file ? withDefaults(await importUserCode(file)) : {};
      if (!file) findings.warnings.push(...lookAlikes(modelFile, kind));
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

/** The functions of `export default { … }` count too. */
function withDefaults(exported: Record<string, unknown>): Record<string, unknown> {
  return typeof exported.default === 'object' ? { ...exported.default, ...exported } : exported;
}

/** Such as `states.py` or `state.ts`, whose assertions would be left out without a word. */
function lookAlikes(modelFile: string, kind: BindingKind): Remark[] {
  const alike = new RegExp(`^${kind}?\\.(?:py|[cm]?[jt]sx?)$`, 'i');
  return readdirSync(dirname(modelFile))
    .filter((name) => alike.test(name))
    .map((name) => ({ line: null, message: `${name} is not read. The ${kind} go in ${kind}.ts.` }));
}

export function remarkText(file: string, { line, message }: Remark): string {
  return `${file}${line ? `:${line}` : ''}: ${message}`;
}
