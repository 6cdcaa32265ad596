import { applyMarks, readMarks } from './marks';
import { mergeMemory, projectNames, withLastRun } from './memory';
import { readPlanReply, readPlanStart } from './orders';
import { commitMessage } from './prompts';

const ref = { file: 'plan_1.md', id: 'TASK-001', repeat: 0 };
const PLAN = `### TASK-001: Café
* [ ] One
- [ ] Two
### TASK-002: Next
- [ ] One
`;
const marksIn = (edited: string) => readMarks(ref, PLAN, edited);
const one = { criterion: 'One', repeat: 0 };

describe('what an agent makes of a plan', () => {
  test('a tick on its own task counts', () => {
    expect(marksIn(PLAN.replace('[ ]', '[X]'))).toEqual({ marks: [one], strayed: false });
  });

  test.each([
    '- [ ] BLOCKED: Two — no key',
    '- [x] ⚠️ BLOCKED: Two — no key',
    '- [~] ⚠️ BLOCKED: no key',
    '- [x] Two — BLOCKED: no key',
    '- [x] Two\n- [ ] BLOCKED: no key',
  ])('%j is a block, and no tick', (line) => {
    const edited = PLAN.replace('[ ]', '[x]').replace('- [ ] Two', line);
    expect(marksIn(edited).marks).toEqual([
      one,
      { criterion: 'Two', repeat: 0, blockedBy: 'no key' },
    ]);
  });

  test.each([
    ['deleting a criterion', PLAN.replace('- [ ] Two\n', '')],
    ['rewording one', PLAN.replace('[ ] Two', '[x] Two, more or less')],
    ['ticking another task', PLAN.replace('- [ ] One', '- [x] One')],
    ['ignoring another task', PLAN.replace('TASK-002', 'IGNORED TASK-002')],
    ['deleting the file', ''],
  ])('%s counts for nothing, and is noticed', (_, edited) => {
    expect(marksIn(edited)).toEqual({ marks: [], strayed: true });
  });
});

describe('marking a file', () => {
  const marks = [one, { criterion: 'Two', repeat: 0, blockedBy: 'no key' }];
  const MARKED = PLAN.replace('[ ]', '[x]').replace('Two', 'BLOCKED: Two — no key');

  test.each<[string, (text: string) => Buffer]>([
    ['UTF-8', (text) => Buffer.from(text)],
    ['a BOM and CRLF', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['mixed line ends', (text) => Buffer.from(text.replace('\n', '\r').replace('\n', '\r\n'))],
    ['colour codes', (text) => Buffer.from(text.replace('*', '\x1B[1m*'))],
    ['UTF-16LE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16BE with no BOM', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['Windows-1252', (text) => Buffer.from(text.replace('—', '\x97'), 'latin1')],
  ])('keeps %s, and is safe to repeat', (_, save) => {
    const once = applyMarks(save(PLAN), ref, marks);
    expect(Buffer.from(once)).toEqual(save(MARKED));
    expect(Buffer.from(applyMarks(once, ref, marks))).toEqual(save(MARKED));
  });

  test('leaves open a criterion that its owner has reworded since', () => {
    const reworded = Buffer.from(PLAN.replace('One', 'One and a half'));
    expect(Buffer.from(applyMarks(reworded, ref, [one]))).toEqual(reworded);
  });
});

describe('memory', () => {
  test('keeps what two machines added and removed, however often it is merged', () => {
    const [base, mine] = ['a\nb\nc\n', 'a\nmine\nc\n'];
    const merged = mergeMemory(base, mine, 'a\nb\ntheirs\n');
    expect(merged).toBe('a\nmine\ntheirs\n');
    expect(mergeMemory(base, mine, merged)).toBe(merged);
  });

  test('has one line for the last run', () => {
    expect(withLastRun(withLastRun('a\n', 'first'), 'second')).toBe('a\n\nLast run: second\n');
  });

  test.each([
    'https://token@GitHub.com/co/api.git',
    'git@github.com:co/api.git',
    'ssh://git@github.com:22/co/api/',
  ])('is found from a shallow clone of %s', (origin) => {
    expect(projectNames(undefined, origin)).toEqual(['github.com/co/api']);
  });

  test.each(['/srv/api', 'file:///srv/api'])('is not named after %s', (origin) => {
    expect(projectNames('abc', origin)).toEqual(['abc']);
  });
});

test.each([
  ['feat: x (TASK-001)\n\nco-AUTHORED-by: A <a@co.test>\n', 'feat: x (TASK-001)'],
  ['Add x [skip ci]\r\n', 'Add x (skip ci)\n\nTask: TASK-001'],
  [undefined, 'TASK-001: Café'],
])('COMMIT.md %j gives its message', (written, message) => {
  expect(commitMessage(written, { id: 'TASK-001', title: 'Café' }, { name: 'Ann' })).toBe(message);
});

test.each([
  ['Please work on the plans in api.', { count: undefined }],
  ['run the plan', { count: undefined }],
  ['work on the next task of the plan', { count: 1 }],
  ['work on 3 tasks from the plans in the api repo', { count: 3 }],
  ['run the plans page through the linter', undefined],
  ['work on the plan picker in billing', undefined],
])('%j as a start', (text, order) => {
  expect(readPlanStart(text)).toEqual(order && { verb: 'start', text, ...order });
});

test.each([
  ['Stop!', { verb: 'stop' }],
  ['stop after this task, please', { verb: 'stop-after-task', wanted: true }],
  ['Don’t stop', { verb: 'stop-after-task', wanted: false }],
  ['stop using var', { verb: 'advise' }],
])('%j as a reply', (text, order) => {
  expect(readPlanReply(text)).toMatchObject(order);
});
