import { Graph } from '../model/graph';
import { startOf, type Transition } from '../model/model';
import type { JourneyRecord, NamedModel, Step } from '../record';

export interface TransitionCoverage {
  transition: Transition;
  steps: Step[];
  result: 'passed' | 'failed' | 'not taken';
  whyNot?: string;
}

export interface ModelCoverage {
  model: NamedModel;
  rows: TransitionCoverage[];
  taken: number;
  visited: Set<string>;
}

export function coverageOf(
  record: Pick<JourneyRecord, 'models' | 'steps' | 'conditionHeld'>,
): ModelCoverage[] {
  const stepsAlong = Map.groupBy(record.steps, ({ transition }) => transition);
  return record.models.map((model) => {
    const [start, graph] = [startOf(model), new Graph(model.transitions)];
    const visited = new Set([start]);
    for (const transition of model.transitions) {
      const steps = stepsAlong.get(transition) ?? [];
      if (steps.length > 0) visited.add(transition.from);
      if (steps.some(({ arrived }) => arrived)) visited.add(transition.to);
    }

    function whyNot(transition: Transition): string {
      const { from, condition } = transition;
      if (!graph.leadsTo(start, from)) return `no path leads from the start to "${from}"`;
      if (record.conditionHeld.get(transition) === false) return `"${condition}" never held`;
      return visited.has(from) ? 'the walk ended without it' : `nobody came to "${from}"`;
    }

    const rows = model.transitions.map((transition): TransitionCoverage => {
      const steps = stepsAlong.get(transition);
      if (!steps) return { transition, steps: [], result: 'not taken', whyNot: whyNot(transition) };
      return {
        transition,
        steps,
        result: steps.some(({ failure }) => failure) ? 'failed' : 'passed',
      };
    });
    return { model, rows, visited, taken: rows.filter(({ steps }) => steps.length > 0).length };
  });
}
