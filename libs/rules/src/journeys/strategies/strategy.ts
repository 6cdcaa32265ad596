import type { Dice } from '../dice';
import type { Graph } from '../model/graph';
import type { Model, Transition } from '../model/model';

/** One actor, and where it stands. Actors of one kind share their `model` and `graph`. */
export interface Walker {
  name: string;
  model: Model;
  graph: Graph;
  state: string;
  stopAt?: string;
}

export interface Move {
  walker: Walker;
  transition: Transition;
}

/** What has been tried, whether or not it passed. */
export class Tally {
  readonly #times = new Map<Transition, Map<string, number>>();
  readonly #steps = new Map<string, number>();

  add(move: Move): void {
    this.#steps.set(move.walker.name, this.stepsOf(move.walker) + 1);
    const byActor = this.#times.get(move.transition) ?? new Map<string, number>();
    this.#times.set(move.transition, byActor.set(move.walker.name, this.timesOf(move) + 1));
  }

  timesOf({ walker, transition }: Move): number {
    return this.#times.get(transition)?.get(walker.name) ?? 0;
  }

  stepsOf({ name }: Walker): number {
    return this.#steps.get(name) ?? 0;
  }

  /** By any actor. */
  isUntried(transition: Transition): boolean {
    return !this.#times.has(transition);
  }
}

/** All that a strategy goes by. There is no clock in it, so a seed settles every choice. */
export interface Field {
  walkers: Walker[];
  tally: Tally;
  dice: Dice;
}

export abstract class Strategy {
  /** Whether a walk that is stopped before `isDone` has failed. */
  abstract readonly hasGoal: boolean;

  constructor(protected readonly field: Field) {}

  /** `open` has the options whose conditions hold, and is never empty. */
  abstract choose(open: Move[]): Move | undefined;

  /** What this actor may do next, if the conditions hold. */
  optionsOf({ graph, state, stopAt }: Walker): Transition[] {
    return state === stopAt ? [] : graph.exitsOf(state);
  }

  /** Once the actors that have a state to stop at are there or, if none has, all are at an end. */
  isDone(): boolean {
    const { walkers } = this.field;
    const bound = walkers.filter(({ stopAt }) => stopAt !== undefined);
    if (bound.length > 0) return bound.every((walker) => this.hasStopped(walker));
    return walkers.every(({ graph, state }) => graph.isEnd(state));
  }

  /** Whether to set everything up again, and have all actors start afresh. */
  beginsAnotherLap?(nobodyCanMove: boolean): boolean;

  protected hasStopped({ state, stopAt }: Walker): boolean {
    return state === stopAt;
  }
}

/** The actor first, so that one with many options gets no more turns than the rest. */
export function anyOf(moves: Move[], dice: Dice): Move | undefined {
  return dice.pick(dice.pick([...Map.groupBy(moves, ({ walker }) => walker).values()]) ?? []);
}
