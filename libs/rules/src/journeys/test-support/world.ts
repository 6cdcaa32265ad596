import { Graph } from '../model/graph';
import { parseModel } from '../model/parse';
import type { JourneyRecord } from '../record';
import { Mishap, type Stage, walk, type WalkOptions } from '../walk';

export interface Script {
  /** By actor: its model. Equal texts are one model. */
  actors: Record<string, string>;
  stopAt?: Record<string, string>;
  /** Makes a lap's actions, states and conditions. */
  functions?(clock: () => number): Record<string, (actor: string) => unknown>;
  /** How long each call takes. */
  delay?(): number;
}

/** Walks on a stage that has no I/O, and a clock that never waits. */
export async function play(
  script: Script,
  given: Partial<WalkOptions> = {},
): Promise<JourneyRecord> {
  const texts = [...new Set(Object.values(script.actors))];
  const models = texts.map((text, at) => ({ name: `model ${at + 1}`, ...parseModel(text) }));
  expect(models.flatMap(({ errors }) => errors)).toEqual([]);
  const actors = Object.entries(script.actors).map(([name, text]) => {
    const model = models[texts.indexOf(text)];
    return { name, model, graph: new Graph(model.transitions), stopAt: script.stopAt?.[name] };
  });

  let time = 0;
  let functions: Record<string, (actor: string) => unknown> = {};
  async function call(actor: string, name: string) {
    time += script.delay?.() ?? 0;
    try {
      return functions[name]?.(actor);
    } catch (error) {
      throw new Mishap({ during: name, message: (error as Error).message });
    }
  }
  const stage: Stage = {
    beginLap: async () => void (functions = script.functions?.(() => time) ?? {}),
    holds: async (actor, name) => (await call(actor, name)) !== false,
    act: async (actor, name) => void (await call(actor, name)),
    check: async (actor, name) => void (await call(actor, name)),
    onStep: () => undefined,
    now: () => time,
    pause: async (ms) => void (time += ms),
    isInterrupted: () => false,
  };
  const options: WalkOptions = {
    ...{ strategy: 'untried-first', seed: 1, maxSteps: 200, maxTime: Infinity },
    ...{ patience: 1000, stopOnFailure: true, ...given },
  };
  const walked = await walk(actors, options, stage);
  return {
    ...walked,
    ...options,
    name: 'Test',
    models,
    durationMs: time,
    repeat: 'again',
    attachments: [],
  };
}
