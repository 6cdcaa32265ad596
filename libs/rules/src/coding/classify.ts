export type TaskKind = 'simple' | 'standard' | 'bug-fix';

const setOf = (words: string) => new Set(words.trim().split(/\s+/));

const LEAD_IN = setOf('please pls hi hey can could would will you we i need want to just kindly');
const MECHANICAL_VERB = setOf('rename bump reword rephrase reformat document');
const FIX_VERB = setOf('fix bugfix hotfix debug repair correct resolve investigate');
const EDIT_VERB = setOf('add update change edit remove delete improve write tidy clean');
const BUILD_VERB = setOf(`
  implement create build support refactor rewrite migrate upgrade optimise optimize make allow
  replace extract introduce`);
const SYMPTOM_VERB = setOf(`
  crashes crashed fails failed breaks throws hangs freezes leaks panics segfaults doesn't isn't
  won't`);
const SYMPTOM = setOf(`
  bug bugs crash crashing broken failing failure error errors exception regression panic leak
  segfault deadlock wrong incorrect incorrectly flaky`);
const MISSPELLING = setOf('typo typos misspelling misspellings misspelled misspelt');
const PROSE_FILE = /^(?:readme|changelog|licen[cs]e)$|\.(?:md|rst)$/;
const PROSE = setOf('docs documentation docstring docstrings spelling grammar wording copyright');
const PREPOSITION = setOf(`
  in on to of for from with when where that by at after before as about so because if`);

// A hyphen, dot or slash stays inside a word, so "bug-tracker" and "fix.ts" tell nothing.
const WORD = /[\p{L}\p{N}_]+(?:[-./'][\p{L}\p{N}_]+)*/gu;
const CLAUSE_END = /\s(?:and|then|also)\s|[.;!?,]\s|\n/;
const CHARACTERS_READ = 4000;

/**
 * The first clause that asks for real work decides. A task is simple, and so gets no new tests,
 * only if nothing in it asks for more.
 */
export function classifyTask(text: string): TaskKind {
  const clauses = text.slice(0, CHARACTERS_READ).toLowerCase().replaceAll('’', "'");
  const kinds = clauses.split(CLAUSE_END).flatMap((clause) => kindOf(clause) ?? []);
  return kinds.find((kind) => kind !== 'simple') ?? kinds[0] ?? 'standard';
}

function kindOf(clause: string): TaskKind | undefined {
  const words: string[] = clause.match(WORD) ?? [];
  const [verb = '', ...rest] = words.slice(words.findIndex((word) => !LEAD_IN.has(word)));

  if (SYMPTOM_VERB.has(rest[0] ?? '')) return 'bug-fix'; // "Rename crashes on Windows."
  if (MECHANICAL_VERB.has(verb)) return 'simple';
  if (FIX_VERB.has(verb)) return isAboutProse(rest) ? 'simple' : 'bug-fix';
  if (EDIT_VERB.has(verb) && isAboutProse(rest)) return 'simple';
  if (EDIT_VERB.has(verb) || BUILD_VERB.has(verb)) {
    return rest.includes('fix') ? 'bug-fix' : 'standard';
  }
  for (const word of words) {
    if (MISSPELLING.has(word)) return 'simple';
    if (word === 'fix' || SYMPTOM.has(word) || SYMPTOM_VERB.has(word)) return 'bug-fix';
  }
  return undefined;
}

/** The last word of a phrase says what it is: a "README parser" is no README. */
function isAboutProse(words: string[]): boolean {
  const [object, preposition, rest] = firstPhrase(words);
  if (MISSPELLING.has(object) || PROSE.has(object) || PROSE_FILE.test(object)) return true;
  // "The endpoint described in the README" is not in the README.
  const isPlace = (preposition === 'in' || preposition === 'to') && !object.endsWith('ed');
  return isPlace && !SYMPTOM.has(object) && PROSE_FILE.test(firstPhrase(rest)[0]);
}

function firstPhrase(words: string[]): [lastWord: string, preposition: string, rest: string[]] {
  const found = words.findIndex((word) => PREPOSITION.has(word));
  const end = found < 0 ? words.length : found;
  return [words[end - 1] ?? '', words[end] ?? '', words.slice(end + 1)];
}
