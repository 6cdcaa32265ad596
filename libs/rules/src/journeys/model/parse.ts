import { Graph } from './graph';
import { type Findings, type Model, type Remark, startOf, type Transition } from './model';
import { fieldsOf, isBracketed, nameIn, readRow } from './row';

const MAX_ROWS = 2000;

/** Reads magpie_core's model format. Each row becomes a transition or an error. */
export function parseModel(source: string): Model & Findings {
  const transitions = new Map<string, Transition>();
  const errors: Remark[] = [];
  const inBrokenRows = new Set<string>();
  let rows = 0;

  for (const [index, text] of source.split(/\r\n?|\n/).entries()) {
    const [fields, line] = [fieldsOf(text), index + 1];
    if (fields.length === 0) continue;
    if (++rows > MAX_ROWS) return refusal(line, `A model may have ${MAX_ROWS} rows at most.`);

    const row = readRow(fields, line);
    if (typeof row === 'string') {
      errors.push({ line, message: row });
      // A row does not lead to its own left state, but the first row's is the start.
      const pieces = fields.flatMap((field) => field.split(/[-=]>/)).slice(rows === 1 ? 0 : 1);
      for (const piece of pieces) inBrokenRows.add(nameIn(piece.trim()));
      continue;
    }
    const key = JSON.stringify([row.from, row.condition, row.action, row.to]);
    const earlier = transitions.get(key);
    if (earlier) errors.push({ line, message: `This repeats line ${earlier.line}.` });
    else transitions.set(key, row);
  }
  if (rows === 0) return refusal(1, 'The model has no rows.');

  const model = modelOf([...transitions.values()]);
  // A broken row may be what leads there, and one mistake should get one error.
  const ledTo = new Set([
    startOf(model),
    ...inBrokenRows,
    ...model.transitions.map(({ to }) => to),
  ]);
  for (const { from, line } of model.transitions) {
    if (!ledTo.has(from))
      errors.push({ line, message: `Nothing leads to "${from}". Check its spelling.` });
  }
  errors.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  return { ...model, errors, warnings: errors.length > 0 ? [] : [...oddities(model)] };
}

function modelOf(transitions: Transition[]): Model {
  return { states: [...new Set(transitions.flatMap(({ from, to }) => [from, to]))], transitions };
}

function refusal(line: number, message: string): Model & Findings {
  return { ...modelOf([]), errors: [{ line, message }], warnings: [] };
}

/** What the format allows, and its writer is unlikely to mean. */
function* oddities(model: Model): Generator<Remark> {
  const graph = new Graph(model.transitions);
  const spellings = new Map<string, string>();
  for (const { from, action, to, line } of model.transitions) {
    const warning = (message: string): Remark => ({ line, message });
    if (action && isBracketed(action))
      yield warning(`${action} is read as an action, since a condition needs an action after it.`);
    if (to.includes(' #'))
      yield warning(`"${to}" is all one name, since a comment needs a line of its own.`);
    for (const name of [action, to]) {
      if (name?.startsWith('#'))
        yield warning(`"${name}" is read as a name, since a comment needs a line of its own.`);
    }
    if (!graph.leadsTo(startOf(model), from))
      yield warning(`No path leads from the start to "${from}".`);
    for (const state of new Set([from, to])) {
      const first = spellings.get(state.toLowerCase()) ?? state;
      spellings.set(state.toLowerCase(), first);
      if (first !== state) yield warning(`"${state}" is not the same state as "${first}".`);
    }
  }
}
