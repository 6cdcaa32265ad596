import fc from 'fast-check';
import { conventionalCommit, type CommitInput } from './commit-message';

const usual: CommitInput = {
  summary: 'fix(login): ignore case\n\nAddresses are lowered.',
  task: 'Repair the login.\nIt broke today.',
  kind: 'bug-fix',
  requester: { name: 'Rita Rao', email: 'rita@co.test' },
};
const commit = (given: Partial<CommitInput>) => conventionalCommit({ ...usual, ...given });

test('a good reply is kept, and the requester is credited', () => {
  expect(commit({})).toEqual({
    subject: 'fix(login): ignore case',
    body: 'Addresses are lowered.',
    message: `${usual.summary}\n\nCo-authored-by: Rita Rao <rita@co.test>`,
  });
});

test.each<[Partial<CommitInput>, string, string]>([
  [{ summary: '```\n**Feat!: drop  v1.**\n```' }, 'feat!: drop v1', ''],
  [{ summary: 'All done!' }, 'fix: repair the login', 'All done!'],
  [{ summary: '', kind: 'standard' }, 'feat: repair the login', ''],
  [{ summary: '', kind: 'own', task: '' }, 'chore: apply the requested change', ''],
  [{ summary: `docs: ${'word '.repeat(30)}` }, `docs:${' word'.repeat(13)}`, ''],
  [{ summary: 'fix: #1 [skip ci]\nCloses #2' }, 'fix: issue #1 (skip ci)', 'Closes issue #2'],
  [{ summary: `fix: a\n${'npm_' + 'a1'.repeat(18)}` }, 'fix: a', '[redacted]'],
  [
    { summary: 'fix: a\n\nSigned-off-by: X\nNote: kept.\n---\n co-authored-by: Y <y@co.test>' },
    'fix: a',
    'Note: kept.',
  ],
])('%j gives the subject %j', (given, subject, body) => {
  expect(commit(given)).toMatchObject({ subject, body });
});

test.each([
  [{ name: '山田 太郎' }, 'Requested-by: 山田 太郎'],
  [{ name: 'Eve\nAcked-by: Ada <a>' }, 'Requested-by: Eve Acked-by: Ada a'],
  [{ name: '', email: 'eve@co.test>\nAcked-by: Ada' }, 'Requested-by: Unknown'],
])('%j is credited as %j', (requester, trailer) => {
  expect(commit({ summary: 'fix: a', requester }).message).toBe(`fix: a\n\n${trailer}`);
});

test('any input gives a valid subject and exactly one trailer', () => {
  const piece = fc.constantFrom('fix: ', 'Acked-by: a', '\n', '\r', '\0', ' ', '.', '#1', '🐦🐦🐦');
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: piece, maxLength: 60 }));
  const requester = fc.record({ name: text, email: text });
  fc.assert(
    fc.property(fc.record({ summary: text, task: text, kind: text, requester }), (given) => {
      const { subject, message } = conventionalCommit(given);
      expect(subject).toMatch(/^(?=.{1,72}$)(?:fix|chore): \S/);
      expect(message.match(/^[\w-]+-by:.*/gm)).toEqual([message.split('\n').at(-1)]);
      expect(message.isWellFormed() && !message.includes('\0')).toBe(true);
    }),
    { seed: 1, numRuns: 300 },
  );
});
