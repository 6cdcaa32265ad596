import { tool } from '../anthropic/script';
import { nodeFiles } from './node-files';
import { nodePlan } from './node-plan';
import { summary, type Sample, type SampleScript } from './sample';

const SOURCE = 'src/accounts.js';

const scan = [
  { tools: [tool.read('README.md'), tool.search('class Accounts')] },
  { text: `Accounts are kept in ${SOURCE}, and tested with node --test.` },
];

const capitalsTest = `import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Accounts } from '../src/accounts.js';

test('login ignores the case of the address', () => {
  const accounts = new Accounts();
  accounts.register('ann@co.test', 'open sesame');
  assert.equal(accounts.login('Ann@co.test', 'open sesame'), true);
});
`;

/** The first fix satisfies the new test and breaks an old one, which only a full run shows. */
const bugFix: SampleScript = {
  task: 'fix the login bug in api',
  slug: 'fix-login-email-case',
  steps: {
    scan,
    investigate: [
      { tools: [tool.read(SOURCE)] },
      { text: 'login() looks the address up as typed, so Ann@co.test does not find ann@co.test.' },
    ],
    plan: [{ text: '1. Test a login with a capital letter.\n2. Look addresses up in lower case.' }],
    'regression-test': [
      { tools: [tool.write('test/email-case.test.js', capitalsTest)] },
      { text: 'Added a test that logs in as Ann@co.test.' },
    ],
    fix: [
      { tools: [tool.replace(SOURCE, '.get(email);', '.get(email.toLowerCase());')] },
      { tools: [tool.shell('node --test test/email-case.test.js')] },
      { text: 'login() now lowers the address, and the new test passes.' },
    ],
    repair: [
      {
        text: 'An address that was registered with capitals is now never found.',
        tools: [tool.replace(SOURCE, '.set(email,', '.set(email.toLowerCase(),')],
      },
      { text: 'register() now lowers the address too.' },
    ],
    summarize: summary(
      'fix(login): ignore the case of email addresses',
      'Logging in failed unless the address was typed exactly as it was registered. ' +
        'Addresses are now stored and looked up in lower case.',
    ),
  },
};

const removalTest = `import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Accounts } from '../src/accounts.js';

test('an account can be removed once', () => {
  const accounts = new Accounts();
  accounts.register('ann@co.test', 'open sesame');
  assert.equal(accounts.remove('ann@co.test'), true);
  assert.equal(accounts.remove('ann@co.test'), false);
});
`;

const removal = `  remove(email) {
    return this.#byEmail.delete(email);
  }

  login(`;

const feature: SampleScript = {
  task: 'implement account removal in api',
  slug: 'add-account-removal',
  steps: {
    scan,
    plan: [{ text: '1. Test removing an account.\n2. Add Accounts.remove().' }],
    'write-tests': [
      { tools: [tool.write('test/remove.test.js', removalTest)] },
      { text: 'Added a test for removal.' },
    ],
    implement: [
      { tools: [tool.replace(SOURCE, '  login(', removal)] },
      { text: 'Added Accounts.remove().' },
    ],
    summarize: summary(
      'feat(accounts): allow an account to be removed',
      'Accounts.remove() deletes an account and says whether there was one.',
    ),
  },
};

const simple: SampleScript = {
  task: 'fix a typo in the README in api',
  slug: 'fix-readme-typo',
  steps: {
    implement: [
      { tools: [tool.replace('README.md', 'pasword', 'passwords')] },
      { text: 'Corrected the spelling.' },
    ],
    summarize: summary('docs: correct a typo in the README', 'It now spells "passwords" right.'),
  },
};

export const node: Sample = {
  name: 'api',
  files: { ...nodeFiles, [nodePlan.file]: nodePlan.text },
  commands: { lint: 'node scripts/lint.js', test: 'node --test' },
  scripts: { bugFix, feature, simple },
};
