import { startOf, type Transition } from '../model/model';
import { distanceTo, Errand, Lessons } from './errand';
import { type Move, Strategy, type Walker } from './strategy';

const MAX_FRUITLESS_LAPS = 10;

/**
 * Takes every transition of every model, each by any one of its actors. What makes a condition hold
 * cannot be known, so it is searched for: by errands and, when those lead nowhere, in further laps.
 */
export class FullCoverage extends Strategy {
  readonly hasGoal = true;
  readonly #lessons = new Map<Transition, Lessons>();
  #errand: Errand | undefined;
  /** Steps in this lap since one was new. */
  #drought = 0;
  #fruitlessLaps = 0;
  #hasMoved = false;

  override optionsOf({ graph, state }: Walker): Transition[] {
    return graph.exitsOf(state);
  }

  override isDone(): boolean {
    return !this.#transitions().some((each) => this.field.tally.isUntried(each));
  }

  override beginsAnotherLap(nobodyCanMove: boolean): boolean {
    const { walkers } = this.field;
    // An early choice may have shut a condition for good. Each lap is more patient than the last.
    const isStale =
      this.#drought > (80 + 2 * this.#transitions().length) * 2 ** this.#fruitlessLaps;
    const isSpent = walkers.every((walker) => this.#ahead(walker, walker.state).length === 0);
    if (!(nobodyCanMove || isSpent || isStale)) return false;

    const isWorthIt = walkers.some(
      (walker) => this.#ahead(walker, startOf(walker.model)).length > 0,
    );
    if (!isWorthIt || !this.#hasMoved || this.#fruitlessLaps++ >= MAX_FRUITLESS_LAPS) return false;
    [this.#errand, this.#drought, this.#hasMoved] = [undefined, 0, false];
    return true;
  }

  choose(open: Move[]): Move | undefined {
    const { dice, tally } = this.field;
    this.#hasMoved = true;
    const untried = open.filter(({ transition }) => tally.isUntried(transition));
    if (untried.length > 0) {
      [this.#errand, this.#drought, this.#fruitlessLaps] = [undefined, 0, 0];
      return dice.pickLowest(
        untried,
        (move) => this.#cutOffBy(move),
        ({ walker }) => tally.stepsOf(walker),
      );
    }
    this.#drought++;
    return this.#errand?.next(open) ?? (this.#errand = this.#nextErrand())?.next(open);
  }

  #nextErrand(): Errand | undefined {
    const { walkers, dice, tally } = this.field;
    const aim = dice.pickLowest(
      walkers.flatMap((walker) =>
        this.#ahead(walker, walker.state).map((transition) => ({ walker, transition })),
      ),
      ({ transition }) => this.#lessons.get(transition)?.attempts ?? 0,
      (move) => this.#lessons.get(move.transition)?.sent.timesOf(move) ?? 0,
      ({ walker }) => tally.stepsOf(walker),
      distanceTo,
    );
    if (!aim) return undefined;
    const lessons = this.#lessons.get(aim.transition) ?? new Lessons();
    this.#lessons.set(aim.transition, lessons);
    return new Errand(aim, lessons, walkers.length, dice);
  }

  #transitions(): Transition[] {
    return [...new Set(this.field.walkers.map(({ model }) => model))].flatMap(
      ({ transitions }) => transitions,
    );
  }

  /** The untried transitions that can be come to from `state`. */
  #ahead({ model, graph }: Walker, state: string): Transition[] {
    return model.transitions.filter(
      (each) => this.field.tally.isUntried(each) && graph.leadsTo(state, each.from),
    );
  }

  /** How many untried transitions this move would put out of its actor's reach. */
  #cutOffBy({ walker, transition }: Move): number {
    const { graph, state } = walker;
    if (graph.leadsTo(transition.to, state)) return 0;
    return this.#ahead(walker, state).filter(
      (each) => each !== transition && !graph.leadsTo(transition.to, each.from),
    ).length;
  }
}
