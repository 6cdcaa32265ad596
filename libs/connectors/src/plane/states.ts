import type { TrackerPolicy } from '@rookery/schemas';
import { z } from 'zod';
import { ConnectorError } from '../errors';
import type { Stage } from '../tracker';

export const stateSchema = z.object({
  id: z.string(),
  name: z.string(),
  group: z.string(),
  sequence: z.number(),
});
export type State = z.infer<typeof stateSchema>;

const GROUP_ORDER = ['triage', 'backlog', 'unstarted', 'started', 'completed', 'cancelled'];
const CLOSED = ['completed', 'cancelled'];
const GROUP_OF = { working: 'started', review: 'started', done: 'completed', dropped: 'cancelled' };

function compare(a: State, b: State): number {
  return GROUP_ORDER.indexOf(a.group) - GROUP_ORDER.indexOf(b.group) || a.sequence - b.sequence;
}

/** A project's states. Their names are its own, so without a setting they are chosen by group. */
export class States {
  readonly #states: State[];

  constructor(
    states: State[],
    private readonly names: TrackerPolicy['states'],
  ) {
    this.#states = states.toSorted(compare);
  }

  for(stage: Stage): State {
    const wanted = this.names[stage];
    const inGroup = this.#states.filter(({ group }) => group === GROUP_OF[stage]);
    const state = wanted
      ? this.#states.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())
      : ((stage === 'review' ? inGroup.find(({ name }) => /review/i.test(name)) : undefined) ??
        inGroup[0]);
    if (state) return state;
    const lack = wanted ? `named "${wanted}"` : `in the group "${GROUP_OF[stage]}"`;
    const all = this.#states.map(({ name }) => name).join(', ');
    const message = `The Plane project has no state ${lack}. Set coding.tracker.states.${stage} to one of: ${all}.`;
    throw new ConnectorError('operator', message);
  }

  /** A state that is not listed, as triage is not, comes before all. */
  isAtOrPast(stateId: string | null, stage: Stage): boolean {
    const current = this.#states.find(({ id }) => id === stateId);
    if (!current) return false;
    return CLOSED.includes(current.group) || compare(current, this.for(stage)) >= 0;
  }
}
