import { anyOf, type Move, Strategy, type Walker } from './strategy';

/** Goes where chance takes it, so an actor that comes to an end before its `stopAt` has not failed. */
abstract class Wandering extends Strategy {
  readonly hasGoal = false;

  protected override hasStopped(walker: Walker): boolean {
    return super.hasStopped(walker) || walker.graph.isEnd(walker.state);
  }
}

export class PureRandom extends Wandering {
  choose(open: Move[]): Move | undefined {
    return anyOf(open, this.field.dice);
  }
}

/** What nobody has tried, then what this actor has not, then anything. */
export class UntriedFirst extends Wandering {
  choose(open: Move[]): Move | undefined {
    const { tally, dice } = this.field;
    const newToAll = open.filter(({ transition }) => tally.isUntried(transition));
    const newToActor = open.filter((move) => tally.timesOf(move) === 0);
    return anyOf([newToAll, newToActor].find(({ length }) => length > 0) ?? open, dice);
  }
}
