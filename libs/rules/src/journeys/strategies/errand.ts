import type { Dice } from '../dice';
import type { Transition } from '../model/model';
import { anyOf, type Move, Tally } from './strategy';

const STEPS_PER_ACTOR = 4;
const MOST_ACTORS_COUNTED = 5;
/** From this length on, an errand goes on waiting even when its chance seems to have passed. */
const SITS_OUT_CHANGES = 8;

/** What earlier errands to one transition have shown. */
export class Lessons {
  attempts = 0;
  /** Actors take turns at it, since one may be where it can never succeed. */
  readonly sent = new Tally();
  /** Other actors' transitions that changed what the waiting actor could do, but not as was wanted. */
  readonly spoilers = new Set<Transition>();
}

/**
 * One try at a transition whose condition does not hold. Its actor goes to where it starts, and
 * waits while the others move. If that fails, it roams, as the condition may wait for its own doing.
 */
export class Errand {
  readonly #helped = new Tally();
  /** Most errands have a length of 1, and are methodical. The longer ones go by chance. */
  readonly #length: number;
  #stepsLeft: number;
  #stepsToRoam: number;
  #lastHelp: { transition: Transition; optionsBefore: string } | undefined;

  constructor(
    private readonly aim: Move,
    private readonly lessons: Lessons,
    actors: number,
    private readonly dice: Dice,
  ) {
    const length = luby(++lessons.attempts);
    lessons.sent.add(aim);
    this.#length = length;
    this.#stepsLeft =
      distanceTo(aim) + length * STEPS_PER_ACTOR * Math.min(actors, MOST_ACTORS_COUNTED);
    this.#stepsToRoam = 1 + (length - 1) * 2 * STEPS_PER_ACTOR;
  }

  /** Undefined once it is over. */
  next(open: Move[]): Move | undefined {
    const own = open.filter(({ walker }) => walker === this.aim.walker);
    const others = open.filter(({ walker }) => walker !== this.aim.walker);
    const move =
      this.#stepsLeft-- > 0 ? (this.#approach(own) ?? this.#wait(own, others)) : undefined;
    if (move) return move;
    this.#stepsLeft = 0;
    return this.#stepsToRoam-- > 0 ? (this.dice.pick(own) ?? anyOf(others, this.dice)) : undefined;
  }

  #approach(own: Move[]): Move | undefined {
    const { walker, transition } = this.aim;
    const nearer = own.filter(
      (move) => walker.graph.distance(move.transition.to, transition.from) < distanceTo(this.aim),
    );
    if (nearer.length === 0) return undefined;
    this.#lastHelp = undefined;
    return this.dice.pick(nearer);
  }

  #wait(own: Move[], others: Move[]): Move | undefined {
    const { spoilers } = this.lessons;
    const options = own.map(({ transition }) => transition.line).join();
    const last = this.#lastHelp;
    if (last && last.optionsBefore !== options && this.#length < SITS_OUT_CHANGES) {
      spoilers.add(last.transition);
      this.#stepsToRoam = 1;
      return undefined;
    }
    const help =
      this.#length > 1
        ? anyOf(others, this.dice)
        : this.dice.pickLowest(
            others,
            ({ transition }) => Number(spoilers.has(transition)),
            (move) => this.#helped.timesOf(move),
          );
    if (!help) return undefined;
    this.#helped.add(help);
    this.#lastHelp = { transition: help.transition, optionsBefore: options };
    return help;
  }
}

export function distanceTo({ walker, transition }: Move): number {
  return walker.graph.distance(walker.state, transition.from);
}

/** 1, 1, 2, 1, 1, 2, 4, …: Luby's lengths for restarting a search whose need is unknown. */
function luby(nth: number): number {
  const half = 2 ** Math.floor(Math.log2(nth));
  return nth === 2 * half - 1 ? half : luby(nth - half + 1);
}
