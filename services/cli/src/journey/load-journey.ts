import { Graph, type NamedModel, startOf, type WalkOptions } from '@rookery/rules/journeys';
import { InputError } from '@rookery/runtime/errors';
import { readTextFile } from '@rookery/runtime/text-file';
import { parseYamlFile } from '@rookery/runtime/yaml-file';
import {
  type JourneyFile,
  journeyFileSchema,
  walkSettingsSchema,
} from '@rookery/schemas/journey-file';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import type { SetUp } from 'rookery/journey';
import { bindFunctions, type Functions, modelFileAt, readModel, remarkText } from './load-model';
import { importUserCode } from './user-code';

const MAX_PROBLEMS_TOLD = 50;

/** As typed on the command line. */
export type Flags = Partial<Record<keyof typeof walkSettingsSchema.shape, string>>;

interface Kind {
  model: NamedModel;
  graph: Graph;
  functions: Functions;
}

export interface Role
  extends Kind, Pick<JourneyFile['actors'][string], 'browser' | 'stopAt' | 'own'> {
  name: string;
}

export interface Journey
  extends WalkOptions, Pick<JourneyFile, 'shared' | 'baseUrl' | 'stepTimeout'> {
  name: string;
  file: string;
  flags: Flags;
  roles: Role[];
  models: NamedModel[];
  setUp?: SetUp;
  warnings: string[];
}

/** Reports together all that can be known to be wrong before anything is run. */
export async function loadJourney(
  file: string,
  flags: Flags,
  defaultSeed: number,
): Promise<Journey> {
  if (basename(modelFileAt(file)) === 'model')
    throw new InputError(
      `${file} is not a journey file. Name the YAML file that lists the actors.`,
    );
  const settings = {
    ...parseYamlFile(await readTextFile(file), file, journeyFileSchema),
    ...readFlags(flags),
  };
  const beside = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));
  const [problems, warnings]: [string[], string[]] = [[], []];
  const kinds = new Map<string, Kind>();
  const roles: Role[] = [];

  async function kindIn(modelFile: string): Promise<Kind> {
    const { states, transitions, ...read } = await readModel(modelFile);
    const folder = basename(modelFile) === 'model' ? dirname(modelFile) : modelFile;
    const name = relative(dirname(file), folder) || basename(resolve(folder));
    const model = { name, states, transitions };
    const { functions, ...bound } = await bindFunctions(model, modelFile);
    // A broken row leaves its functions spare, which is no second mistake.
    const { errors } = read.errors.length > 0 ? read : bound;
    problems.push(...errors.map((each) => remarkText(modelFile, each)));
    warnings.push(
      ...[...read.warnings, ...bound.warnings].map((each) => remarkText(modelFile, each)),
    );
    return { model, functions, graph: new Graph(transitions) };
  }

  for (const [name, { model, count, ...actor }] of Object.entries(settings.actors)) {
    const modelFile = modelFileAt(beside(model));
    const kind = kinds.get(modelFile) ?? (await kindIn(modelFile));
    kinds.set(modelFile, kind);
    const names = count ? Array.from({ length: count }, (_, at) => `${name} ${at + 1}`) : [name];
    roles.push(...names.map((each) => ({ ...kind, ...actor, name: each })));
  }

  const { strategy = 'untried-first', seed = defaultSeed, maxTime = 600_000 } = settings;
  if (problems.length === 0) problems.push(...mismatches(roles, strategy));
  const setUp = settings.setUp && (await importUserCode(beside(settings.setUp))).default;
  if (settings.setUp && typeof setUp !== 'function')
    problems.push(`${beside(settings.setUp)} must export a function as its default.`);
  if (problems.length > 0)
    throw InputError.listing(`${file} cannot be run:`, problems.slice(0, MAX_PROBLEMS_TOLD));

  const models = [...kinds.values()].map(({ model }) => model);
  const size = models.reduce((sum, { transitions }) => sum + transitions.length, 0);
  const { name = basename(file), maxSteps = Math.max(200, 20 * size) } = settings;
  const loaded = { file, flags, roles, models, warnings, setUp: setUp as SetUp | undefined };
  return { ...settings, ...loaded, name, strategy, seed, maxTime, maxSteps };
}

export function flagName(setting: string): string {
  return setting.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

function readFlags(flags: Flags): Partial<JourneyFile> {
  const read = walkSettingsSchema.safeParse(flags);
  if (read.success) return read.data;
  const faults = read.error.issues.map(
    ({ path, message }) => `--${flagName(String(path[0]))}: ${message}`,
  );
  throw new InputError(faults.join('\n'));
}

function* mismatches(roles: Role[], strategy: Journey['strategy']): Generator<string> {
  const seen = new Set<string>();
  for (const { name, model, graph, stopAt } of roles) {
    if (seen.has(name)) yield `Two actors are called "${name}".`;
    seen.add(name);
    if (stopAt === startOf(model))
      yield `${name} starts at "${stopAt}", so it would stop before its first step.`;
    if (stopAt && !graph.leadsTo(startOf(model), stopAt))
      yield `${name} cannot stop at "${stopAt}". The states that it can come to are: ${model.states.filter((state) => graph.leadsTo(startOf(model), state)).join(', ')}.`;
  }
  if (strategy === 'shortest-path' && !roles.some(({ stopAt }) => stopAt))
    yield 'shortest-path needs an actor that has a stopAt.';
  const startsHappily = ({ model, graph }: Role): boolean =>
    graph.exitsOf(startOf(model)).some(({ happy }) => happy);
  if (strategy === 'happy-path' && !roles.some(startsHappily))
    yield 'happy-path needs a model with a => from its start.';
}
