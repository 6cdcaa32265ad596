import type { Transition } from '../model/model';
import { type Move, Strategy, type Walker } from './strategy';

const [ADVANCE, HELP, DETOUR] = [0, 1, 2];

/** Each actor that has a `stopAt` goes straight there. The rest move only when a condition is in its way. */
export class ShortestPath extends Strategy {
  readonly hasGoal = true;

  override optionsOf(walker: Walker): Transition[] {
    const { graph, stopAt } = walker;
    return super.optionsOf(walker).filter(({ to }) => !stopAt || graph.leadsTo(to, stopAt));
  }

  choose(open: Move[]): Move | undefined {
    const { dice, tally } = this.field;
    // A move that was made before led back here, so the short way is shut and another gets its turn.
    return dice.pickLowest(open, (move) => tally.timesOf(move), purposeOf, stepsLeftAfter);
  }
}

function stepsLeftAfter({ walker: { graph, stopAt }, transition }: Move): number {
  return stopAt ? graph.distance(transition.to, stopAt) : 0;
}

function purposeOf(move: Move): number {
  const { graph, state, stopAt } = move.walker;
  if (!stopAt) return HELP;
  return stepsLeftAfter(move) < graph.distance(state, stopAt) ? ADVANCE : DETOUR;
}
