import { anyOf, type Move, Strategy } from './strategy';

export class PureRandom extends Strategy {
  readonly hasGoal = false;

  choose(open: Move[]): Move | undefined {
    return anyOf(open, this.field.dice);
  }
}

/** What nobody has tried, then what this actor has not, then anything. */
export class UntriedFirst extends Strategy {
  readonly hasGoal = false;

  choose(open: Move[]): Move | undefined {
    const { tally, dice } = this.field;
    const newToAll = open.filter(({ transition }) => tally.isUntried(transition));
    const newToActor = open.filter((move) => tally.timesOf(move) === 0);
    return anyOf([newToAll, newToActor].find(({ length }) => length > 0) ?? open, dice);
  }
}
