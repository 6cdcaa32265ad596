import fc from 'fast-check';
import { branchCandidates, type BranchNaming } from './branch-name';

const usual: BranchNaming = {
  prefix: 'rookery/',
  style: 'slug',
  task: 'Fix the login bug in api',
  number: 7,
  hash: '0123abcdef',
};

test.each<[Partial<BranchNaming>, string]>([
  [{}, 'rookery/fix-login-bug-in-api'],
  [{ suggestion: 'fix-login' }, 'rookery/fix-login'],
  [{ suggestion: '```\n`rookery/Fix_Login`\n```' }, 'rookery/fix-login'],
  [{ suggestion: '../../main.lock' }, 'rookery/main-lock'],
  [{ suggestion: 'I cannot help with that.' }, 'rookery/fix-login-bug-in-api'],
  [{ suggestion: '!!!' }, 'rookery/fix-login-bug-in-api'],
  [{ task: 'Réparer l’accès https://co.test/1' }, 'rookery/reparer-lacces'],
  [{ task: `revoke ${'ghp_' + 'a1'.repeat(18)}` }, 'rookery/revoke'],
  [{ task: 'ログインを2回直して' }, 'rookery/task-7'],
  [{ suggestion: 'abcdefghi-'.repeat(9) }, `rookery/${'abcdefghi-'.repeat(3)}abcdefghi`],
  [{ style: 'short-hash' }, 'rookery/0123abc'],
  [{ style: 'task-id', prefix: 'bots/ai' }, 'bots/ai/task-7'],
  [{ style: 'task-id', prefix: 'ai-' }, 'ai-task-7'],
  [{ style: 'task-id', prefix: '' }, 'task-7'],
])('%j gives %s, then numbered names', (given, name) => {
  const names = branchCandidates({ ...usual, ...given });
  expect([names[0], names[1], names.at(-1)]).toEqual([name, `${name}-2`, `${name}-20`]);
});

test('any input gives 20 different valid refs of at most 50 characters', () => {
  const piece = fc.constantFrom(...'. .. / - .lock @{ ~ ab é 🐦 longer-words'.split(' '), ' ');
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: piece, maxLength: 30 }));
  const style = fc.constantFrom<BranchNaming['style']>('slug', 'short-hash', 'task-id');
  const naming = {
    prefix: text,
    task: text,
    suggestion: text,
    hash: text,
    number: fc.nat(),
    style,
  };
  const invalid = /^[-/.]|[/.]$|\/[/.]|\.\.|\.lock(?:\/|$)|@\{|[\s\p{C}~^:?*[\\]|^.{51}/u;
  fc.assert(
    fc.property(fc.record(naming), (given) => {
      const names = branchCandidates(given);
      expect(new Set(names).size).toBe(20);
      expect(names.filter((name) => invalid.test(name))).toEqual([]);
    }),
    { seed: 1, numRuns: 300 },
  );
});
