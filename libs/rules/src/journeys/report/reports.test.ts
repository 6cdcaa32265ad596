import { DomUtils, parseDocument } from 'htmlparser2';
import { findJourneyEdits } from '../own-files';
import type { JourneyRecord } from '../record';
import { runCommand } from '../repeat-command';
import { play } from '../test-support/world';
import { junitXml, stepsCsv } from './results';
import { markdownSummary } from './summary';

const NAME = '=1+1 <b>&amp; | ``` *x* ]]> end';
const MESSAGE = '@SUM(A1) </failure> "no"\n```\n\u0000';
let record: JourneyRecord;

beforeAll(async () => {
  const fails = () => {
    throw new Error(MESSAGE);
  };
  const model = `Start  ${NAME}  =>  ${NAME}\n${NAME}  Break  ->  Next\nNext  ->  Start`;
  record = await play({ actors: { '-Ann': model }, functions: () => ({ Break: fails }) });
});

test('no CSV cell can become a formula', () => {
  expect(stepsCsv(record).split('\r\n').slice(0, 3)).toEqual([
    '\uFEFFstep,lap,actor,from,condition,action,to,result,ms,error',
    `1,1,'-Ann,Start,,"'${NAME}","'${NAME}",passed,0,`,
    `2,1,'-Ann,"'${NAME}",,Break,Next,failed,0,"'${MESSAGE.replaceAll('"', '""')}"`,
  ]);
});

test('JUnit has a case for the walk and for each transition, with names as text', () => {
  const xml = parseDocument(junitXml(record), { xmlMode: true });
  const cases = DomUtils.getElementsByTagName('testcase', xml).map(({ attribs, children }) => [
    attribs.name,
    ...DomUtils.findAll(() => true, children).flatMap((child) => [
      child.name,
      child.attribs.message,
    ]),
  ]);
  const message = MESSAGE.replace('\u0000', '\uFFFD');
  expect(cases).toEqual([
    ['the walk', 'failure', message],
    [`Start  ${NAME}  =>  ${NAME}`],
    [`${NAME}  Break  ->  Next`, 'failure', message],
    ['Next  ->  Start', 'skipped', 'nobody came to "Next"'],
  ]);
});

test('the summary keeps names as text, in its tables and its diagram', () => {
  const summary = markdownSummary(record);
  expect(summary).toContain('| model 1 | 2 of 3 | 2 of 3 |');
  expect(summary).toContain(
    '| 2 | \\=1+1 &lt;b>&amp;amp; \\| \\`\\`\\` \\*x\\* \\]\\]> end |  | Break | Next | ✗ failed',
  );
  expect(summary).toContain('````\nIn Break:');

  const label = '"#61;1#43;1 #60;b#62;#38;amp#59; #124; #96;#96;#96; #42;x#42; #93;#93;#62; end"';
  expect(/```mermaid\n(.*?)\n```/s.exec(summary)![1].split('\n  ').slice(1, 9)).toEqual([
    's0(["Start"])',
    `s1(${label})`,
    's2("Next"):::unvisited',
    `s0 ==>|${label}| s1`,
    's1 -->|"Break"| s2',
    's2 --> s0',
    'linkStyle 0 stroke:#2da44e',
    'linkStyle 1 stroke:#e5484d',
  ]);
});

test('the command that repeats a walk is safe to paste', () => {
  expect(runCommand("-it's $(x).yaml", { seed: 0, 'max-time': '2 min', strategy: undefined })).toBe(
    String.raw`rookery journey run './-it'\''s $(x).yaml' --seed 0 --max-time '2 min'`,
  );
});

test.each([
  [
    { files: ['e2e/j.yaml', 'up'], folders: ['e2e', 'actors/a'] },
    ['e2e/help.ts', 'actors/a/states.js', 'actors/a', 'up.ts'],
  ],
  [{ files: ['j.yaml'], folders: ['.'] }, ['j.yaml', 'states.ts']],
])("a change to a journey's own files is found: %j", (paths, found) => {
  const changed = [
    'app.ts',
    'e2e/help.ts',
    'e2e2/x.ts',
    'actors/a/states.js',
    'actors/a',
    'up.ts',
    'j.yaml',
    'states.ts',
  ];
  const changes = changed.map((path) => ({ path, status: 'modified' as const }));
  expect(findJourneyEdits(changes, 'buy', paths).map(({ path }) => path)).toEqual(found);
});
