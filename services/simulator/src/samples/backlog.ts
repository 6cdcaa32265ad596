import { type Script, type Steps, tool } from '../anthropic/script';
import { summary } from './sample';

const SOURCE = 'src/accounts.js';
const SCRIPTED = 'The model is scripted: this finding was written in advance for the sample.';

type Row = [
  title: string,
  category: string,
  priority: number,
  effort: string,
  file: string,
  quote: string | null,
];

const finding = ([title, category, priority, effort, file, quote]: Row, notes: string): object => ({
  ...{ title, category, priority, effort, quote },
  files: [file],
  notes: `${notes}\n\n${SCRIPTED}`,
});

/** The findings that the scripts below can work on. */
export const backlogTitles = {
  tested: 'Test that an empty password is refused',
  documented: 'Say in the README how to run the tests',
  linted: 'Have the linter refuse debugger statements',
  hopeless: 'Raise the cost of hashing passwords',
  unwanted: 'Convert the project to TypeScript',
};
const { tested, documented, linted, hopeless, unwanted } = backlogTitles;

const quick = [
  finding(
    [hopeless, 'security', 1, 'small', SOURCE, '{ N: 16 }'],
    'A cost of 16 lets an attacker try millions of passwords a second.',
  ),
  finding(
    [documented, 'docs', 4, 'small', 'README.md', null],
    'A newcomer has to read package.json to find out.',
  ),
  finding(
    [linted, 'dx', 3, 'small', 'scripts/lint.js', 'const rules = ['],
    'A forgotten one would be shipped.',
  ),
  finding(
    [unwanted, 'tech-debt', 5, 'large', 'package.json', '"type": "module",'],
    'Nothing checks the types.',
  ),
];
const deep = [
  finding(
    [tested, 'tests', 2, 'small', 'test/accounts.test.js', null],
    'Only a wrong password is tried.',
  ),
  finding(
    [
      'Refuse to register an address twice',
      'security',
      1,
      'small',
      SOURCE,
      'register(email, password) {',
    ],
    'Registering again replaces the password of an account.',
  ),
  finding(
    [
      'Hash without blocking the event loop',
      'performance',
      3,
      'medium',
      SOURCE,
      'import { randomBytes, scryptSync',
    ],
    'Each hash holds up every other request.',
  ),
  finding(
    ['Count failed sign-ins', 'observability', 3, 'medium', SOURCE, 'return account !== undefined'],
    'Nobody would notice someone guessing.',
  ),
];

const emptyPasswordTest = `import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Accounts } from '../src/accounts.js';

test('an empty password is refused', () => {
  const accounts = new Accounts();
  accounts.register('ann@co.test', 'open sesame');
  assert.equal(accounts.login('ann@co.test', ''), false);
});
`;

function work(
  title: string,
  subject: string,
  edit: ReturnType<typeof tool.write>,
  more?: Steps,
): Script {
  const steps: Steps = {
    plan: [{ text: `One edit, to ${String(edit.input.path)}.` }],
    implement: [{ tools: [edit] }, { text: 'Done.' }],
    'self-review': [{ text: 'APPROVE. It does the task, and nothing else.' }],
    summarize: summary(subject, `${title}.`),
    ...more,
  };
  return { match: title, steps };
}

/** A scan of the Node sample, and work on some of what it finds. */
export const backlogScripts: Script[] = [
  work(
    tested,
    'test: refuse an empty password',
    tool.write('test/empty-password.test.js', emptyPasswordTest),
  ),
  work(
    documented,
    'docs: say how to run the tests',
    tool.replace('README.md', '# api\n', '# api\n\nRun the tests with `node --test`.\n'),
  ),
  work(
    linted,
    'chore: refuse debugger statements',
    tool.replace(
      'scripts/lint.js',
      'const rules = [',
      "const rules = [\n  [/\\bdebugger\\b/, 'remove debugger'],",
    ),
  ),
  work(
    hopeless,
    'fix: raise the cost of hashing',
    tool.shell(`sed -i 's/N: 16 /N: 1000 /' ${SOURCE}`),
  ),
  {
    match: 'Scan api for work',
    steps: {
      'quick-scan': [{ text: JSON.stringify(quick) }],
      'deep-scan': [
        { tools: [tool.search('password'), tool.read(SOURCE)] },
        { text: JSON.stringify(deep) },
      ],
    },
  },
];
