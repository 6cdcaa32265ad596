const ADJECTIVES = (
  'swift calm bold keen wise brave quick deft warm bright clever eager fair gentle glad hardy ' +
  'jolly kind lively lucky merry neat nimble noble plucky proud quiet ready sharp sleek smart snug ' +
  'spry steady stout sunny sure tidy true vivid witty'
).split(' ');
// The two lengths have no common factor, so every pair comes up before any comes again.
const ANIMALS = (
  'fox owl hare wren lynx otter crane finch heron ibis jay kite lark marten mole newt ' +
  'oriole panda quail raven robin seal shrew sparrow stoat stork swan tapir tern toad trout vole ' +
  'weasel whale wolf yak zebra badger beaver bison crow deer dove'
).split(' ');
const PAIRS = ADJECTIVES.length * ANIMALS.length;

/** The name that a task's agent has from birth. No two numbers share one. */
export function givenName(number: number): string {
  const index = number - 1;
  const pair = `${ADJECTIVES[index % ADJECTIVES.length]}-${ANIMALS[index % ANIMALS.length]}`;
  return index < PAIRS ? pair : `${pair}-${Math.floor(index / PAIRS) + 1}`;
}

/** The reverse of `givenName`. */
export function numberNamed(name: string): number | undefined {
  const [, pair, round = '1'] = /^([a-z]+-[a-z]+)(?:-([2-9]|[1-9]\d{1,5}))?$/.exec(name) ?? [];
  for (let number = 1; pair && number <= PAIRS; number++)
    if (givenName(number) === pair) return number + (Number(round) - 1) * PAIRS;
  return undefined;
}

/** "@Swift-Fox" is swift-fox. */
export function plainName(typed: string): string {
  return typed.trim().replace(/^@/, '').toLowerCase();
}

/** Why a person cannot give an agent this name, if so. */
export function nameFault(name: string, agent?: number): string | undefined {
  if (!/^(?=.{2,32}$)[a-z][a-z\d]*(-[a-z\d]+)*$/.test(name))
    return 'A name is 2 to 32 letters, digits and hyphens, and starts with a letter.';
  const owner = numberNamed(name);
  return owner === undefined || owner === agent
    ? undefined
    : `${name} is one of the names that Rookery gives out. Choose another.`;
}

export function namesMentioned(text: string): string[] {
  const mentions = text.matchAll(/(?<![\w.-])@([a-z][a-z\d]*(?:-[a-z\d]+)*)/gi);
  return [...new Set([...mentions].map(([mention]) => plainName(mention)))];
}
