import type { Repository } from '@rookery/schemas';
import { commandsIn, type Word } from './shell-syntax';

/** Of every agent program. They run no command, and claims govern what they write. */
const FILE_TOOLS = ['read', 'search', 'edit', 'write', 'grep', 'glob', 'todowrite'];

/** Whether every command in the line matches a rule. What cannot be read for certain does not. */
export function isRoutine(line: string, rules: string[]): boolean {
  const commands = commandsIn(line) ?? [];
  return (
    commands.length > 0 && commands.every((words) => rules.some((rule) => matches(words, rule)))
  );
}

function matches(words: Word[], rule: string): boolean {
  const wanted = rule.split(/ +/);
  const takesMore = wanted.at(-1) === '*';
  if (takesMore) wanted.pop();
  return (
    (takesMore || words.length === wanted.length) &&
    wanted.every((text, index) => words[index]?.isLiteral && words[index].text === text)
  );
}

/** What a person must permit before this tool call may run, if anything. */
export function needsPermission(
  { name, input }: { name: string; input: unknown },
  rules: string[],
  { setup, lint, test }: Pick<Repository, 'setup' | 'lint' | 'test'>,
): string | undefined {
  if (FILE_TOOLS.includes(name.toLowerCase())) return undefined;
  const { command } = { ...(input as { command?: unknown }) };
  if (!/^(shell|bash)$/i.test(name) || typeof command !== 'string')
    return `${name} ${JSON.stringify(input)}`;

  // Rookery runs these itself in any case.
  const own = [setup, lint, test].flatMap((each) => each ?? []);
  const ownRules = own.filter((each) => /^[\w ./:=-]+$/.test(each));
  return own.includes(command.trim()) || isRoutine(command, [...rules, ...ownRules])
    ? undefined
    : command;
}
