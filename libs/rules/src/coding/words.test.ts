import fc from 'fast-check';
import { hasWord, isPleasantry, isStop } from './words';

test.each([
  ['fix it in API.', 'api', true],
  ['(api), please', 'api', true],
  ['port it to c++', 'c++', true],
  ['直す 設計 です', '設計', true],
  ['a rapid fix', 'api', false],
  ['in api-gateway', 'api', false],
  ['see api.ts', 'api', false],
  ['see src/api', 'api', false],
  ['ask ann@api', 'api', false],
  ['in webXapp', 'web.app', false],
])('"%s" has the word %s: %s', (text, word, has) => {
  expect(hasWord(text, word)).toBe(has);
});

test('any word is taken literally', () => {
  fc.assert(
    fc.property(fc.string({ minLength: 1 }), (word) => hasWord(`a ${word} b`, word)),
    { seed: 1 },
  );
});

test.each([
  ['stop', true],
  [' Please, STOP it now! ', true],
  ['cancel the task.', true],
  ['stop logging passwords', false],
  ["don't stop", false],
  ['cancel 12', false],
])('"%s" stops a task: %s', (text, stops) => {
  expect(isStop(text)).toBe(stops);
});

test.each([
  ['Thanks, looks good to me!', true],
  [':tada: 👍', true],
  ['LGTM +1', true],
  ['thanks, now add a test', false],
  ['404', false],
  ['ok, 30', false],
  ['テストを追加', false],
])('"%s" is only a pleasantry: %s', (text, is) => {
  expect(isPleasantry(text)).toBe(is);
});
