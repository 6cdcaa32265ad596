import { startOf } from '../model/model';
import type { ModelCoverage, TransitionCoverage } from './coverage';

const STROKES: Record<TransitionCoverage['result'], string> = {
  passed: 'stroke:#2da44e',
  failed: 'stroke:#e5484d',
  'not taken': 'stroke:#8c959f,stroke-dasharray:4 4',
};

export const DIAGRAM_KEY =
  'In the diagrams, green passed, red failed, and dashed was not taken. The happy path is thick.';

/** Mermaid, which GitHub and most editors draw. */
export function diagramOf({ model, rows, visited }: ModelCoverage): string {
  const ids = new Map(model.states.map((state, at) => [state, `s${at}`]));
  const nodes = model.states.map((state) => {
    const shape = state === startOf(model) ? `([${label(state)}])` : `(${label(state)})`;
    return `${ids.get(state)}${shape}${visited.has(state) ? '' : ':::unvisited'}`;
  });
  const edges = rows.map(({ transition: { from, condition, action, happy, to } }) => {
    const words = [condition && `[${condition}]`, action].flatMap((each) => each ?? []);
    return `${ids.get(from)} ${happy ? '==>' : '-->'}${words.length > 0 ? `|${label(...words)}|` : ''} ${ids.get(to)}`;
  });
  const strokes = [...Map.groupBy(rows.keys(), (at) => rows[at]?.result ?? 'not taken')].map(
    ([result, places]) => `linkStyle ${places.join(',')} ${STROKES[result]}`,
  );
  const unvisited = 'classDef unvisited fill:none,stroke-dasharray:4 4';
  return ['flowchart TD', ...nodes, ...edges, ...strokes, unvisited].join('\n  ');
}

/** All but letters, digits and spaces becomes an entity, so no name is read as syntax or markup. */
function label(...lines: string[]): string {
  const entity = (sign: string): string => `#${sign.codePointAt(0)};`;
  return `"${lines.map((line) => line.replace(/[^\p{L}\p{N} ]/gu, entity)).join('<br>')}"`;
}
