import type { StrategyName } from '@rookery/schemas';
import { Dice } from './dice';
import { startOf, type Transition } from './model/model';
import type { Failure, Step, Stop, Walk } from './record';
import { STRATEGIES } from './strategies';
import { type Move, type Strategy, Tally, type Walker } from './strategies/strategy';

const LOOK_AGAIN_MS = 100;

/** Thrown by a stage when the user's code has failed. */
export class Mishap extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

/** The system under test, the user's functions and the clock. */
export interface Stage {
  /** Sets everything up afresh. */
  beginLap(lap: number): Promise<void>;
  holds(actor: string, condition: string): Promise<boolean>;
  act(actor: string, action: string): Promise<void>;
  check(actor: string, state: string): Promise<void>;
  onStep(step: Step): void;
  now(): number;
  pause(ms: number): Promise<void>;
  isInterrupted(): boolean;
}

export interface WalkOptions {
  strategy: StrategyName;
  seed: number;
  maxSteps: number;
  maxTime: number;
  /** How long to wait for a condition, when nobody can move. */
  patience: number;
  stopOnFailure: boolean;
}

/** One thing happens at a time, so how long it takes has no say in what happens next. */
export function walk(
  actors: Omit<Walker, 'state'>[],
  options: WalkOptions,
  stage: Stage,
): Promise<Walk> {
  const walkers = actors.map((actor) => ({ ...actor, state: startOf(actor.model) }));
  return new Walking(walkers, options, stage).toTheEnd();
}

class Walking {
  readonly #steps: Step[] = [];
  readonly #failures: Failure[] = [];
  readonly #conditionHeld = new Map<Transition, boolean>();
  readonly #tally = new Tally();
  readonly #strategy: Strategy;
  readonly #deadline: number;
  #lap = 0;

  constructor(
    private readonly walkers: Walker[],
    private readonly options: WalkOptions,
    private readonly stage: Stage,
  ) {
    const field = { walkers, tally: this.#tally, dice: new Dice(options.seed) };
    this.#strategy = new STRATEGIES[options.strategy](field);
    this.#deadline = stage.now() + options.maxTime;
  }

  async toTheEnd(): Promise<Walk> {
    const stop = await this.#walk().catch((error: unknown): Stop => {
      this.#note(error);
      return 'failure';
    });
    const shortfall = this.#shortfall(stop);
    if (shortfall) this.#failures.push({ during: 'the walk', message: shortfall });
    return {
      stop,
      steps: this.#steps,
      failures: this.#failures,
      conditionHeld: this.#conditionHeld,
    };
  }

  async #walk(): Promise<Stop> {
    const { options, stage } = this;
    await this.#beginLap();
    while (!this.#strategy.isDone()) {
      if (stage.isInterrupted()) return 'interrupted';
      if (this.#steps.length >= options.maxSteps) return 'step-cap';
      if (stage.now() >= this.#deadline) return 'time-cap';

      const open = await this.#awaitOpenMoves();
      if (open.length === 0 && this.#isOver()) continue;
      if (this.#strategy.beginsAnotherLap?.(open.length === 0)) {
        await this.#beginLap();
        continue;
      }
      const move = open.length > 0 ? this.#strategy.choose(open) : undefined;
      if (!move) return this.#areOnlyEndlessActorsLeft() ? 'done' : 'stuck';
      const { failure } = await this.#take(move);
      if (failure && options.stopOnFailure) return 'failure';
    }
    return 'done';
  }

  async #beginLap(): Promise<void> {
    await this.stage.beginLap(++this.#lap);
    for (const walker of this.walkers) {
      walker.state = startOf(walker.model);
      await this.stage.check(walker.name, walker.state);
    }
  }

  async #awaitOpenMoves(): Promise<Move[]> {
    const { stage, walkers } = this;
    const options = walkers.flatMap((walker) =>
      this.#strategy.optionsOf(walker).map((transition) => ({ walker, transition })),
    );
    const giveUpAt = stage.now() + this.options.patience;
    let open = await this.#openAmong(options);
    if (open.length > 0 || options.length === 0) return open;

    // The system is catching up. Only two looks that agree show all that it has opened.
    while (stage.now() < giveUpAt && !this.#isOver()) {
      const before = open;
      await stage.pause(LOOK_AGAIN_MS);
      open = await this.#openAmong(options);
      const agree = open.length === before.length && open.every((move, at) => move === before[at]);
      if (open.length > 0 && agree) break;
    }
    return open;
  }

  async #openAmong(options: Move[]): Promise<Move[]> {
    const open: Move[] = [];
    for (const move of options) {
      const { walker, transition } = move;
      const holds =
        !transition.condition || (await this.stage.holds(walker.name, transition.condition));
      this.#conditionHeld.set(transition, holds || this.#conditionHeld.get(transition) === true);
      if (holds) open.push(move);
    }
    return open;
  }

  async #take(move: Move): Promise<Step> {
    const { stage } = this;
    const { walker, transition } = move;
    const began = stage.now();
    let failure: Failure | undefined;
    let arrived = false;
    this.#tally.add(move);
    try {
      if (transition.action) await stage.act(walker.name, transition.action);
      walker.state = transition.to;
      arrived = true;
      await stage.check(walker.name, walker.state);
    } catch (error) {
      failure = this.#note(error);
    }
    const [number, durationMs] = [this.#steps.length + 1, stage.now() - began];
    const step = {
      number,
      lap: this.#lap,
      actor: walker.name,
      transition,
      arrived,
      durationMs,
      failure,
    };
    this.#steps.push(step);
    stage.onStep(step);
    return step;
  }

  #note(error: unknown): Failure {
    if (!(error instanceof Mishap)) throw error;
    this.#failures.push(error.failure);
    return error.failure;
  }

  #isOver(): boolean {
    return this.stage.isInterrupted() || this.stage.now() >= this.#deadline;
  }

  /** An actor that has no end, such as an approver, has nothing left to do once the others are at theirs. */
  #areOnlyEndlessActorsLeft(): boolean {
    const { walkers } = this;
    return (
      !this.#strategy.hasGoal &&
      walkers.some(({ graph, state }) => graph.isEnd(state)) &&
      walkers.every(
        ({ graph, state, stopAt }) => !stopAt && (graph.isEnd(state) || !graph.leadsToAnEnd(state)),
      )
    );
  }

  #shortfall(stop: Stop): string | undefined {
    if (stop === 'interrupted') return 'It was interrupted.';
    if (stop === 'done' || stop === 'failure') return undefined;
    if (stop !== 'stuck' && !this.#strategy.hasGoal && this.#steps.length > 0) return undefined;
    if (this.options.strategy === 'full-coverage') return 'Not every transition could be taken.';
    const places = this.walkers.map(({ name, state }) => `${name} is at "${state}"`).join(', ');
    return `${stop === 'stuck' ? 'Nobody can move' : 'It did not get to its goal'}: ${places}.`;
  }
}
