import fc from 'fast-check';
import { nextStepOf, readPlan, readPlans } from './library';
import { isFinished, parsePlan } from './parse';

const read = (...lines: string[]) => parsePlan('.rookery/plan_1.md', lines.join('\n'));
const HEADING = '### TASK-001: Reject empty invoices';
const problemLines = (...lines: string[]) => read(...lines).problems.map(({ line }) => line);

test.each([
  ['- [ ] Open', 'pending'],
  ['- [x] Done', 'complete'],
  ['- [X] Done', 'complete'],
  ['* [x] Done', 'complete'],
  ['+ [ ] Open', 'pending'],
  ['1. [ ] Open', 'pending'],
  ['\t-\u00A0[ x ]  Done', 'complete'],
  ['-[]Open', 'pending'],
  ['[ ] Open', 'pending'],
  ['– [✓] Done', 'complete'],
  ['- [ ] BLOCKED: Finance', 'blocked'],
  ['- [ ] ⚠️ BLOCKED: Finance', 'blocked'],
  ['- [x] ⚠️ BLOCKED: Finance', 'blocked'],
  ['- [~] ⚠️ BLOCKED: Finance', 'blocked'],
  ['- [x] **Blocked:** Finance', 'blocked'],
  ['- [x] BLOCKED by Finance', 'blocked'],
  ['- [x] Blocked users cannot log in', 'complete'],
])('%j makes a task %s', (criterion, status) => {
  const { tasks, problems } = read(HEADING, '- [x] The first', criterion);
  expect(tasks).toMatchObject([{ status, criteria: [{ line: 2 }, { line: 3 }] }]);
  expect(problems).toEqual([]);
});

test.each([
  ['### TASK-012-003: Title', 'TASK-012-003', 'pending'],
  ['### BUG-002-001: Title', 'BUG-002-001', 'pending'],
  ['### TASK-e2e_x: Title', 'TASK-e2e_x', 'pending'],
  ['### IGNORED TASK-004: Title', 'TASK-004', 'ignored'],
  ['### ignored task-004: Title', 'TASK-004', 'ignored'],
  ['\uFEFF  ###TASK-004 :Title ###', 'TASK-004', 'pending'],
  ['\x1B[1m### TASK-004: Title\x1B[0m', 'TASK-004', 'pending'],
  ['### **Task 4:** Title', 'TASK-4', 'pending'],
  ['### TASK–004 — Title', 'TASK-004', 'pending'],
])('%j is the task %s', (heading, id, status) => {
  expect(read(heading, '- [ ] Open')).toMatchObject({
    tasks: [{ id, title: 'Title', status }],
    problems: [],
  });
});

test.each([
  '- [~] Half done',
  '- [x] Shows BLOCKED: in red',
  '- [ ]',
  '☐ Open',
  '- ( ) Open',
  '- \\[ \\] Open',
  '| [ ] | Open |',
  '- No box',
  '**Acceptance Criteria:**',
  '**TASK-002: Bold**',
  '# TASK-002: Too large',
  '### US-002: Another scheme',
  '### 2. TASK-002: Numbered',
  '- [ ] BLOCKED users see an error',
])('%j is reported with its line', (line) => {
  expect(problemLines(HEADING, '**Acceptance Criteria:**', '- [ ] Open', line)).toEqual([4]);
});

test('a task ends at "## " but not at another "###", and a box outside any is reported', () => {
  const plan = read(HEADING, '- [x] One', '### Notes', '- [x] Two', '## Later', '- [ ] Three');
  expect(plan).toMatchObject({ tasks: [{ status: 'complete' }], problems: [{ line: 6 }] });
  expect(plan.tasks[0]!.criteria).toHaveLength(2);
});

test.each(['### Task 2 notes', '### Bug 12 background', '### Bug 12: Background'])(
  '%j does not cut a task short, which would pass as complete',
  (heading) => {
    expect(read(HEADING, '- [x] One', heading, '- [ ] Two')).toMatchObject({
      tasks: [{ status: 'pending' }],
      problems: [{ line: 3 }],
    });
  },
);

test('links, code and the later layout’s lines are no criteria', () => {
  const others = ['- [x](https://co.test)', '- [1] A source', '```go', '[]string{}', '```'];
  const layout = ['<!-- maggus-id: 1 -->', '**Model:** opus', '**Predecessors:** TASK-000'];
  expect(read(HEADING, ...others, ...layout, '- [ ] Open')).toMatchObject({
    tasks: [{ criteria: [{ text: 'Open' }] }],
    problems: [],
  });
});

test('what is in a code block or a comment counts, as for Maggus, and is reported', () => {
  const lines = [HEADING, '```', '- [ ] A', '```', '<!--', '### TASK-002: Old', '-->', '- [ ] B'];
  expect(read(...lines).tasks).toHaveLength(2);
  expect(problemLines(...lines)).toEqual([3, 6]);
});

test('a repeated id gives two tasks, and one with no criteria is never complete', () => {
  expect(read(HEADING, '- [x] Done', HEADING)).toMatchObject({
    tasks: [{ status: 'complete' }, { status: 'pending', repeat: 1 }],
    problems: [{ message: expect.stringContaining('also on line 1') }, { line: 3 }],
  });
});

test('a plan in which a task may be hiding is not finished', () => {
  expect(isFinished(read(HEADING, '- [x] Done'))).toBe(true);
  expect(isFinished(read(HEADING, '- [x] Done', '**TASK-002: Bold**'))).toBe(false);
  expect(isFinished(read('# Nothing yet'))).toBe(false);
});

test.each([
  [Buffer.alloc(2 ** 20 + 1, 'a'), 'over the limit'],
  [Buffer.from('PK\x03\x04\0\0'), 'not text'],
])('a file that cannot be read stops the work', (bytes, words) => {
  expect(nextStepOf([readPlan('plan_1.md', bytes)])).toEqual({
    reason: 'plan-problem',
    note: expect.stringContaining(words),
  });
});

test('plans in which no task is found are not all done', () => {
  expect(nextStepOf([readPlan('plan_1.md', Buffer.from('# Plan\n- [ ] Do it'))])).toEqual({
    reason: 'plan-problem',
    note: expect.stringContaining('It has no task'),
  });
});

test('plans come in the order of their numbers, in both folders and both layouts', async () => {
  const inOrder = [
    '.rookery/plan_2.md',
    '.rookery/plan_3_ignored.md',
    '.rookery/Plan-10.MD',
    '.rookery/plan_auth.md',
    '.maggus/bugs/bug_001.md',
    '.maggus/plan_1.md',
    '.maggus/features/feature_001.md',
  ];
  const all = [...inOrder, '.rookery/plan_1_completed.md', '.maggus/todo.md'].reverse();
  const plans = await readPlans({
    list: async (folder) =>
      all.flatMap((path) => new RegExp(`^${folder}/([^/]+)$`).exec(path)?.[1] ?? []),
    read: async () => Buffer.from(`${HEADING}\n- [ ] Open`),
  });
  const tasks = plans.flatMap((plan) => plan.tasks);
  expect(tasks.map(({ file }) => file)).toEqual(inOrder);
  expect(tasks[1]!.status).toBe('ignored');
  expect(plans.flatMap((plan) => plan.problems)).toMatchObject([{ file: '.maggus/todo.md' }]);
});

test('no box is ever dropped without a word', () => {
  const piece = (...choices: string[]) => fc.constantFrom(...choices);
  const box = fc
    .tuple(
      piece('', '  ', '\t', '> '),
      piece('-', '*', '+', '1.', '2)', '•'),
      piece('', ' ', '  ', '\u00A0'),
      piece('[ ]', '[]', '[x]', '[X]', '[ x]', '[~]', '[-]', '[  ]'),
      piece(' Text', '  Text', ' **Text**', ' [link](x)', ' BLOCKED: text'),
    )
    .map((pieces) => pieces.join(''));
  const other = piece(HEADING, '## Part', '```', '<!--', '-->', '', 'Words', '### Notes');
  fc.assert(
    fc.property(fc.array(fc.oneof(box, other)), (lines) => {
      const { tasks, problems } = read(...lines);
      const seen = [...tasks.flatMap(({ criteria }) => criteria), ...problems].map((it) => it.line);
      const boxes = lines.flatMap((line, index) => (line.includes('[') ? index + 1 : []));
      expect(seen).toEqual(expect.arrayContaining(boxes));
    }),
    { seed: 1, numRuns: 300 },
  );
});
