import { Graph } from '../model/graph';
import type { Model, Transition } from '../model/model';
import { type Move, Strategy, type Walker } from './strategy';

/** Takes only `=>`, until each actor is at the end of its happy path or, in a cycle, has been round. */
export class HappyPath extends Strategy {
  readonly hasGoal = true;
  readonly #graphs = new Map<Model, Graph>();

  override optionsOf(walker: Walker): Transition[] {
    return super.optionsOf(walker).filter(({ happy }) => happy);
  }

  override isDone(): boolean {
    const { walkers } = this.field;
    if (walkers.some(({ stopAt }) => stopAt)) return super.isDone();
    return walkers.every((walker) => this.#isThrough(walker));
  }

  choose(open: Move[]): Move | undefined {
    const { dice, tally } = this.field;
    return dice.pickLowest(
      open,
      (move) => tally.timesOf(move),
      ({ transition }) => Number(!tally.isUntried(transition)),
    );
  }

  #isThrough({ model, state }: Walker): boolean {
    const arrows = model.transitions.filter(({ happy }) => happy);
    const graph = this.#graphs.get(model) ?? new Graph(arrows);
    this.#graphs.set(model, graph);
    if (graph.leadsToAnEnd(state)) return graph.isEnd(state);
    return !arrows.some(
      (each) => this.field.tally.isUntried(each) && graph.leadsTo(state, each.from),
    );
  }
}
