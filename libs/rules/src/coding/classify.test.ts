import fc from 'fast-check';
import { classifyTask } from './classify';

test.each([
  ['fix the crash on rename', 'bug-fix'],
  ['fix the address padding', 'bug-fix'],
  ['Please fix the login bug in api', 'bug-fix'],
  ['fix the README parser', 'bug-fix'],
  ['fix the crash caused by a typo', 'bug-fix'],
  ['fix the bug described in README.md', 'bug-fix'],
  ['rename crashes on Windows', 'bug-fix'],
  ['the export doesn’t work', 'bug-fix'],
  ['in api, login is broken', 'bug-fix'],
  ['update the parser to fix empty input', 'bug-fix'],
  ['fix a typo and fix the crash', 'bug-fix'],
  ['fix a typo in the README', 'simple'],
  ['fix the typo in the error message', 'simple'],
  ['fix the broken link in the README', 'simple'],
  ['rename x', 'simple'],
  ['rename Error to Failure', 'simple'],
  ['bump y', 'simple'],
  ['could you update the docs for search?', 'simple'],
  ['add a badge to README.md', 'simple'],
  ['add a prefix option', 'standard'],
  ['add error handling to the importer', 'standard'],
  ['add a spelling checker', 'standard'],
  ['add the endpoint described in the README', 'standard'],
  ['add dark mode. It must not crash', 'standard'],
  ['rename x and add pagination', 'standard'],
  ['fixtures for the bug-tracker', 'standard'],
  ['ログインを直して', 'standard'],
  ['', 'standard'],
])('"%s" is %s', (text, kind) => {
  expect(classifyTask(text)).toBe(kind);
});

test('a telling word inside a longer one tells nothing', () => {
  const word = fc.constantFrom('fix', 'bug', 'crash', 'rename', 'bump', 'typo');
  const embedded = fc.tuple(word, fc.stringMatching(/^[qzé]{1,3}$/), fc.boolean());
  fc.assert(
    fc.property(fc.array(embedded), (parts) => {
      const words = parts.map(([core, extra, first]) => (first ? extra + core : core + extra));
      expect(classifyTask(words.join(' '))).toBe('standard');
    }),
    { seed: 1 },
  );
});
