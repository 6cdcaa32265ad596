export const nodeFiles = {
  'AGENTS.md': `# Working here

- Plain JavaScript modules, with no dependencies.
- Code is in src/ and its tests are in test/.
- Run \`node --test\` and \`node scripts/lint.js\` before you finish.
`,

  'README.md': `# api

Keeps accounts and checks their pasword.
`,

  'package.json': `{
  "name": "api",
  "version": "1.0.0",
  "private": true,
  "type": "module",
  "scripts": {
    "lint": "node scripts/lint.js",
    "test": "node --test"
  }
}
`,

  'scripts/lint.js': String.raw`import { readdirSync, readFileSync } from 'node:fs';

const rules = [
  [/\bvar\s/, 'use const or let'],
  [/[^=!]==[^=]|!=[^=]/, 'use === or !=='],
  [/\bconsole\.log\(/, 'remove console.log'],
  [/[ \t]$/, 'remove the trailing space'],
];

for (const folder of ['src', 'test']) {
  for (const name of readdirSync(folder, { recursive: true })) {
    if (!name.endsWith('.js')) continue;
    const path = folder + '/' + name;
    for (const [index, line] of readFileSync(path, 'utf8').split('\n').entries()) {
      for (const [pattern, advice] of rules) {
        if (!pattern.test(line)) continue;
        console.error('%s:%d: %s', path, index + 1, advice);
        process.exitCode = 1;
      }
    }
  }
}
`,

  'src/accounts.js': `import { randomBytes, scryptSync, timingSafeEqual } from 'node:crypto';

// Far too cheap for real passwords, but it keeps this sample's tests quick.
const hash = (password, salt) => scryptSync(password, salt, 32, { N: 16 });

export class Accounts {
  #byEmail = new Map();

  register(email, password) {
    const salt = randomBytes(16);
    this.#byEmail.set(email, { salt, hash: hash(password, salt) });
  }

  login(email, password) {
    const account = this.#byEmail.get(email);
    return account !== undefined && timingSafeEqual(account.hash, hash(password, account.salt));
  }
}
`,

  'test/accounts.test.js': `import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Accounts } from '../src/accounts.js';

test('the right password is accepted', () => {
  const accounts = new Accounts();
  accounts.register('Sean@co.test', 'open sesame');
  assert.equal(accounts.login('Sean@co.test', 'open sesame'), true);
});

test('a wrong password is refused', () => {
  const accounts = new Accounts();
  accounts.register('ann@co.test', 'open sesame');
  assert.equal(accounts.login('ann@co.test', 'open barley'), false);
});

test('an unknown address is refused', () => {
  assert.equal(new Accounts().login('bob@co.test', 'open sesame'), false);
});
`,
};
