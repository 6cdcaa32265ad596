import type { Command } from '@rookery/schemas';
import { readList } from '../clauses/list';
import { VERBS } from '../clauses/verbs';
import { BOUNDARY, COURTESY, LEAD_IN, PEOPLE_NOUNS, REASON_OPENER } from '../clauses/vocabulary';
import type { CommandContext } from '../context';
import { readPlace } from '../terms/team';
import { TIME } from '../terms/time-words';
import { Cursor } from '../tokens/cursor';
import { anyOf, find, marks, phrases, type Phrases } from '../tokens/phrases';
import type { Message, Token } from '../tokens/token';

/** Verbs that make a software task of whatever follows. */
const CODING_VERB = phrases(`
  fix, implement, refactor, debug, investigate, optimise, optimize, rewrite, migrate, upgrade, bump,
  revert, rename, deprecate, patch, lint, speed up, port`);
/** Verbs that do so only when their object is software. */
const GENERAL_VERB = phrases(`
  add, remove, delete, drop, create, write, build, make, update, change, replace, move, improve,
  clean up, document, handle, support, enable, disable, convert, extract, split, simplify, allow,
  set up, increase, reduce, look into, resolve, use, validate, prevent, stop, include, switch,
  look at, (take|have) a look at, (check|see|find out|figure out|work out) why, show, return`);
/** Those among them that nobody uses of a person's membership. */
const TECHNICAL_VERB = phrases('handle, validate, document, simplify, extract, convert');
const MEMBERSHIP_VERB = anyOf(...VERBS.flatMap(({ words }) => words ?? []));

const fileName: Phrases = (tokens, at) =>
  /\.(?:[jt]sx?|json|ya?ml|toml|md|py|go|rs|java|rb|cs|sh|sql|css|html|txt|env)$/.test(
    tokens[at]?.key ?? '',
  )
    ? 1
    : 0;
/** Places in a repository where an address may be written. */
const FILE = anyOf(
  fileName,
  phrases(`
    file, files, codeowners, readme, changelog, config, fixture, fixtures, seed, seeds, script, tests,
    test (data|suite|case), allowlist, whitelist, code, codebase, dockerfile, makefile`),
);
const SOFTWARE = anyOf(
  FILE,
  phrases(`
    api, endpoint, endpoints, route, bug, bugs, crash, error, errors, exception, test, import, imports,
    function, method, class, module, component, variable, type, types, dependency, dependencies,
    package, library, flag, option, parameter, field, column, index, table, query, schema, migration,
    database, cache, caching, log, logs, logging, metrics, retry, retries, timeout, validation, docs,
    documentation, comment, comments, typo, button, page, form, modal, dark mode, pagination, ui, css,
    cli, ci, pipeline, workflow, build, repo, service, server, app, backend, frontend, handler, parser,
    webhook, feature, login, auth, rate (limit|limiting),
    health check, warning, warnings, console.log`),
);
const SUPPORT_FOR = phrases('support for');
const HUMAN = phrases(`
  (${PEOPLE_NOUNS}), team, channel, group, everyone, someone, friend, manager, owner, admin, access`);
const PERSON = marks('<person>', '<doubt>', '<group>');
const PRONOUN = phrases('me, myself, us, her, him, them, everybody, somebody, anyone');
const PREPOSITION = phrases('to, from, in, into, on, for, with, where, when, that');
const SENTENCE_END = marks('.', '!', '?', '\n', ',', ';', ':');
const PLACE_END = anyOf(BOUNDARY, REASON_OPENER);
const CLAUSE_END = anyOf(BOUNDARY, phrases('please, pls, (can|could) you'));
const LOOK_AHEAD = 40;
const OPENING = anyOf(BOUNDARY, LEAD_IN);

/** The first verb that opens a clause decides; what follows may be steps to reproduce a bug. */
export function readCodeTask(message: Message, context: CommandContext): Command | undefined {
  const cursor = new Cursor(message.tokens);
  const before = { described: false, located: false };
  for (cursor.skip(OPENING); !cursor.done; cursor.skip(OPENING)) {
    const ahead = new Cursor(message.tokens.slice(cursor.at, cursor.at + LOOK_AHEAD));
    if (isCodeTask(ahead, before, context)) return { intent: 'code', task: message.text };
    // A pasted trace may hold anything, such as "end" or "pkg@1.2.0".
    const isPasted = before.described && cursor.peek()?.quoted;
    if (!isPasted && (cursor.sees(MEMBERSHIP_VERB) || cursor.sees(PERSON))) return undefined;
    const clause = cursor.until(CLAUSE_END);
    before.described = true;
    before.located ||= clause.length === 2 && endsInRepository(clause, context);
  }
  return undefined;
}

/** What earlier clauses gave: something for a bare "fix" to refer to, or an "in api". */
interface Before {
  described: boolean;
  located: boolean;
}

function isCodeTask(cursor: Cursor, before: Before, context: CommandContext): boolean {
  if (cursor.take(CODING_VERB)) {
    cursor.take(marks(':'));
    if (cursor.done) return before.described;
    // "Fix: add ann@co.test" corrects a request; "fix invite links" does not.
    const isOrder = cursor.sees(MEMBERSHIP_VERB) && find(cursor.fork().until(SENTENCE_END), PERSON);
    return !cursor.sees(PERSON) && !isOrder;
  }
  const isTechnical = cursor.sees(TECHNICAL_VERB);
  if (!cursor.take(GENERAL_VERB)) return false;
  if (cursor.sees(SUPPORT_FOR)) return true;

  const list = readList(cursor);
  const object = list ? [] : cursor.until(anyOf(PREPOSITION, SENTENCE_END));
  const place = readPlace(cursor.fork(), context.teams, PLACE_END);
  if (list) return Boolean(place && !place.sure && find(cursor.until(PLACE_END), FILE));

  const rest = cursor.until(SENTENCE_END);
  if (find(object, PERSON) && !find([...object, ...rest], FILE)) return false;
  if (endsWith(object, HUMAN)) return false;
  if (find(object, SOFTWARE)) return true;
  if (place?.sure || find(rest, PERSON) || find(object, anyOf(HUMAN, PRONOUN))) return false;
  if (!looksLikeName(object) && (isTechnical || find(rest, SOFTWARE))) return true;

  const isThing = object.length > 0 && !object.some(isCapitalised) && !endsWith(rest, HUMAN);
  return isThing && (before.located || endsInRepository(rest, context));
}

/** Repositories are not known here, so "in billing" is one unless it is a team or a time. */
function endsInRepository(tokens: Token[], { teams }: CommandContext): boolean {
  const at = tokens.findLastIndex(({ key }) => key === 'in');
  if (at < 0 || tokens[at + 1]?.kind !== 'word' || TIME(tokens, at + 1)) return false;
  const after = new Cursor(tokens, at + 2);
  after.skip(COURTESY);
  return after.done && !readPlace(new Cursor(tokens, at), teams, COURTESY)?.sure;
}

const isCapitalised = ({ text }: Token) => /^\p{Lu}\p{Ll}/u.test(text);

function endsWith(tokens: Token[], wanted: Phrases): boolean {
  return tokens.length > 0 && wanted(tokens, tokens.length - 1) > 0;
}

/** "Add bob to backend" is about a person whose address is missing. */
function looksLikeName(object: Token[]): boolean {
  return object.length < 2 || object.every(isCapitalised);
}
