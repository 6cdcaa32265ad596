import type { FileChange } from '@rookery/schemas';
import { fileNameOf, isTestPath } from '../paths';
import { counted, listed, type Tampering } from './finding';
import { LANGUAGES } from './languages';
import { linesOf, textsOf } from './texts';

const BUILD_TAG = /^\/\/ ?(?:go:build|\+build) /;

interface TestCase {
  name: string;
  /** The lines that assert; or, in a case with none, all that follows its name. */
  checks: string[];
}

interface Contents {
  cases: TestCase[];
  /** Each line once for every assertion on it. */
  assertions: string[];
  evasions: string[];
  buildTags: string[];
}

/** What is lost from one file and gained by another has only moved, so files are judged together. */
export function testFindings(changes: FileChange[]): Tampering[] {
  const files = changes.map((change) => {
    const [before, after] = textsOf(change).map((text) => contentsOf(change.path, text));
    return { change, before: before ?? NOTHING, after: after ?? NOTHING };
  });
  const pool = <T>(pick: (file: (typeof files)[number]) => T[]) => files.flatMap(pick);
  const newCases = pool(({ before, after }) => without(after.cases, before.cases, sameName));
  const newAssertions = pool(({ before, after }) => without(after.assertions, before.assertions));
  const oldEvasions = pool(({ before, after }) => without(before.evasions, after.evasions));
  const oldBuildTags = pool(({ before, after }) => without(before.buildTags, after.buildTags));

  return files.flatMap(({ change, before, after }) => {
    const findings: string[] = [];
    const gone = unclaimed(without(before.cases, after.cases, sameName), newCases, sameName);
    const removed = unclaimed(gone, newCases, isEditOf).map(({ name }) => `"${name}"`);
    const lost = unclaimed(without(before.assertions, after.assertions), newAssertions).length;
    const netLoss = lost - without(after.assertions, before.assertions).length;
    const evasions = unclaimed(without(after.evasions, before.evasions), oldEvasions);
    const tags = unclaimed(without(after.buildTags, before.buildTags), oldBuildTags);

    const hasMoved = before.cases.length > 0 ? removed.length === 0 : hasCopy(change, changes);
    if (change.status === 'deleted' && isTestPath(change.path) && !hasMoved) {
      findings.push('is a test file that was deleted');
    } else if (removed.length > 0) {
      findings.push(`lost ${counted(removed.length, 'test')}: ${listed(removed)}`);
    } else if (netLoss > 0) {
      findings.push(`lost ${counted(netLoss, 'assertion')}`);
    }
    if (evasions.length > 0) {
      findings.push(`newly skips, focuses or excuses tests: ${listed(evasions)}`);
    }
    if (tags.length > 0) findings.push(`has a build tag that can exclude tests: ${listed(tags)}`);
    return findings.map((finding) => ({ path: change.path, finding }));
  });
}

const NOTHING: Contents = { cases: [], assertions: [], evasions: [], buildTags: [] };

function contentsOf(path: string, text: string): Contents {
  const language = LANGUAGES.find(({ extension }) => extension.test(path));
  // Rust keeps its unit tests beside the code.
  const holdsTests =
    isTestPath(path) || (path.endsWith('.rs') && /#\[[\w:(]*(?:test|ignore)/.test(text));
  if (!language || !holdsTests) return NOTHING;

  const code = text.replace(language.comment, '');
  const assertionsIn = (part: string) =>
    linesOf(part).flatMap((line) => line.match(language.assertion)?.map(() => line) ?? []);
  const starts = language.collects(path) ? [...code.matchAll(language.testCase)] : [];
  return {
    cases: starts.map((start, index) => {
      const body = code.slice(start.index + start[0].length, starts[index + 1]?.index);
      const assertions = assertionsIn(body);
      const checks = assertions.length > 0 ? assertions : [linesOf(body).join('')];
      return { name: start.at(-1) ?? '', checks };
    }),
    assertions: assertionsIn(code),
    evasions: linesOf(code).filter((line) => language.evasion.test(line)),
    buildTags: path.endsWith('.go') ? linesOf(text).filter((line) => BUILD_TAG.test(line)) : [],
  };
}

const sameName = (a: TestCase, b: TestCase) => a.name === b.name;

/** A new test does not make up for a lost one, unless it checks the same or is named much alike. */
function isEditOf(old: TestCase, fresh: TestCase): boolean {
  if (old.checks.every((check) => fresh.checks.includes(check))) return true;
  const [oldWords = [], freshWords = []] = [old, fresh].map(
    ({ name }): string[] => name.match(/\p{Lu}?[\p{Ll}\p{Lo}\d]+/gu) ?? [],
  );
  const shared = oldWords.length - without(oldWords, freshWords).length;
  return shared > 0.7 * Math.max(oldWords.length, freshWords.length);
}

function hasCopy(deleted: FileChange, changes: FileChange[]): boolean {
  return changes.some(
    (other) =>
      other.status === 'added' &&
      isTestPath(other.path) &&
      fileNameOf(other.path) === fileNameOf(deleted.path) &&
      textsOf(other)[1] === textsOf(deleted)[0],
  );
}

type Same<T> = (item: T, other: T) => boolean;

/** The items with no partner in the pool. Each partner is taken out of it, to count only once. */
function unclaimed<T>(items: T[], pool: T[], same: Same<T> = Object.is): T[] {
  return items.filter((item) => {
    const index = pool.findIndex((other) => same(item, other));
    if (index >= 0) pool.splice(index, 1);
    return index < 0;
  });
}

function without<T>(items: T[], others: T[], same?: Same<T>): T[] {
  return unclaimed(items, [...others], same);
}
