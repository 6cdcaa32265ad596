import type { Command } from '@rookery/schemas';
import { readList } from '../clauses/list';
import { VERBS } from '../clauses/verbs';
import { BOUNDARY, LEAD_IN, PEOPLE_NOUNS, REASON_OPENER } from '../clauses/vocabulary';
import type { CommandContext } from '../context';
import { readPlace } from '../terms/team';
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
  set up, increase, reduce, look into, resolve, use, validate, prevent, stop, include, switch`);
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
const PREPOSITION = phrases('to, from, in, into, on, for, with, where, when, that');
const SENTENCE_END = marks('.', '!', '?', '\n', ',', ';', ':');
const PLACE_END = anyOf(BOUNDARY, REASON_OPENER);
const LOOK_AHEAD = 40;
const OPENING = anyOf(BOUNDARY, LEAD_IN);

/** The first verb that opens a clause decides; what follows may be steps to reproduce a bug. */
export function readCodeTask(message: Message, context: CommandContext): Command | undefined {
  const cursor = new Cursor(message.tokens);
  for (cursor.skip(OPENING); !cursor.done; cursor.skip(OPENING)) {
    const ahead = new Cursor(message.tokens.slice(cursor.at, cursor.at + LOOK_AHEAD));
    if (isCodeTask(ahead, context)) return { intent: 'code', task: message.text };
    if (cursor.sees(MEMBERSHIP_VERB) || cursor.sees(PERSON)) return undefined;
    cursor.until(BOUNDARY);
  }
  return undefined;
}

function isCodeTask(cursor: Cursor, { teams }: CommandContext): boolean {
  if (cursor.take(CODING_VERB)) {
    cursor.take(marks(':'));
    return !cursor.done && !cursor.sees(PERSON) && !cursor.sees(MEMBERSHIP_VERB);
  }
  if (!cursor.take(GENERAL_VERB)) return false;
  if (cursor.sees(SUPPORT_FOR)) return true;

  const list = readList(cursor);
  const object = list ? [] : cursor.until(anyOf(PREPOSITION, SENTENCE_END));
  const place = readPlace(cursor.fork(), teams, PLACE_END);
  if (list) return Boolean(place && !place.sure && find(cursor.until(PLACE_END), FILE));

  const rest = cursor.until(SENTENCE_END);
  if (find(object, PERSON) && !find([...object, ...rest], FILE)) return false;
  if (endsWith(object, HUMAN)) return false;
  if (find(object, SOFTWARE)) return true;
  if (place?.sure || find(rest, PERSON) || find(object, HUMAN) || looksLikeName(object))
    return false;
  return Boolean(find(rest, SOFTWARE));
}

function endsWith(tokens: Token[], wanted: Phrases): boolean {
  return tokens.length > 0 && wanted(tokens, tokens.length - 1) > 0;
}

/** "Add bob to backend" is about a person whose address is missing. */
function looksLikeName(object: Token[]): boolean {
  return object.length < 2 || object.every(({ text }) => /^\p{Lu}\p{Ll}/u.test(text));
}
