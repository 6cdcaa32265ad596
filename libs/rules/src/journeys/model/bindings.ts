import type { Findings, Model } from './model';

/** Each is also the name of the file that holds such functions. */
export const BINDING_KINDS = ['actions', 'states', 'conditions'] as const;
export type BindingKind = (typeof BINDING_KINDS)[number];

const LONGEST_COMPARED = 100;
/** What JavaScript does not allow as a function's name. */
const UNDECLARABLE =
  /^(?:\d.*|await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|false|finally|for|function|if|import|in|interface|let|new|null|package|private|protected|public|return|static|super|switch|this|throw|true|try|var|void|while|with|yield)$/;

/** "At search page" is `atSearchPage`. */
export function functionName(name: string): string {
  const words = name
    .toLowerCase()
    .replace(/['’]/g, '')
    .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [name];
  return words
    .map((word, at) => (at ? word.replace(/^./u, (c) => c.toUpperCase()) : word))
    .join('');
}

/** So that `openPRLink` and `open_pr_link` bind as `openPrLink` does. */
function keyOf(name: string): string {
  return functionName(name).toLowerCase();
}

/**
 * Pairs a model's names of one kind with the functions that a file exports. As in magpie_core, only
 * an action must have one. But a check that never runs must not go unnoticed, so a near miss is an error.
 */
export function bind(
  model: Model,
  kind: BindingKind,
  exported: string[],
): Findings & { bound: Map<string, string> } {
  const names = namesOf(model, kind);
  const byKey = Map.groupBy(exported, keyOf);
  const wanted = new Set([...names.keys()].map(keyOf));
  const spare = new Set(exported.filter((each) => !wanted.has(keyOf(each))));
  const bound = new Map<string, string>();
  const firstNames = new Map<string, string>();
  const { errors, warnings }: Findings = { errors: [], warnings: [] };

  for (const [name, line] of names) {
    const [match, rival] = byKey.get(keyOf(name)) ?? [];
    if (rival) errors.push({ line, message: `"${name}" fits both ${match} and ${rival}.` });
    if (match) {
      bound.set(name, match);
      const first = firstNames.get(match) ?? name;
      firstNames.set(match, first);
      if (signsIn(first) !== signsIn(name))
        warnings.push({
          line,
          message: `"${name}" and "${first}" both bind to ${match}. Tell them apart in words.`,
        });
      continue;
    }
    const lack = `"${name}" has no function ${functionName(name).replace(UNDECLARABLE, '_$&')} in ${kind}.ts`;
    const near = [...spare].find((each) => isNear(keyOf(each), keyOf(name)));
    if (near) {
      spare.delete(near);
      errors.push({ line, message: `${lack}. Is ${near} meant for it?` });
    } else if (kind === 'actions') errors.push({ line, message: `${lack}.` });
    else if (kind === 'conditions')
      warnings.push({ line, message: `${lack}, so it always holds.` });
  }
  for (const each of spare)
    warnings.push({ line: null, message: `${each}, in ${kind}.ts, fits no name in the model.` });
  return { bound, errors, warnings };
}

function signsIn(name: string): string {
  return name.replace(/[\p{L}\p{M}\p{N}\s_]/gu, '');
}

/** Each with the line of its first use. */
function namesOf({ transitions }: Model, kind: BindingKind): Map<string, number> {
  const lines = new Map<string, number>();
  for (const { from, condition, action, to, line } of transitions) {
    for (const name of { actions: [action], states: [from, to], conditions: [condition] }[kind])
      if (name && !lines.has(name)) lines.set(name, line);
  }
  return lines;
}

/** A slip or two of the fingers: a letter added, lost or changed, or two letters swapped. */
function isNear(a: string, b: string, slips = b.length < 9 ? 1 : 2): boolean {
  if (a === b) return true;
  if (slips === 0 || Math.abs(a.length - b.length) > slips || a.length > LONGEST_COMPARED)
    return false;
  let at = 0;
  while (a[at] === b[at]) at++;
  const after = (inA: number, inB: number): boolean =>
    isNear(a.slice(at + inA), b.slice(at + inB), slips - 1);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at];
  return after(1, 1) || after(1, 0) || after(0, 1) || (swapped && after(2, 2));
}
