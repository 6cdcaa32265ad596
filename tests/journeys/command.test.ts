import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { meetingRoom, mendedApp } from '../support/journeys';
import { logLoadedPackages } from '../support/loaded-packages';
import { FILE, useProjects } from './project';

const project = useProjects();
const stepsIn = (text: string) => text.match(/^[✓✗].*/gm)!;

test('a bug that needs two actors is found, and repeated by the command that is printed', async () => {
  const { cwd, journey } = await project();
  const found = await journey('run', FILE);
  expect(found.status).toBe(1);
  expect(stepsIn(found.stdout).at(-1)).toMatch(
    /^✗.*\[Room is taken\] {2}Confirm {2}-> {2}Turned away/,
  );
  expect(found.stdout).toMatch(
    /\(journey\/colleague\/states\.ts:\d+\):\n {2}\w+ was given the room while \w+ was in it/,
  );
  expect(await readdir(join(cwd, 'journey-results'))).toEqual([
    'junit.xml',
    'steps.csv',
    'summary.md',
  ]);

  const [, command] = /To repeat these steps: rookery journey (.*--seed \d+)/.exec(found.stdout)!;
  expect(await journey(...command.split(' '))).toEqual(found);
});

test('one actor alone never meets that bug', async () => {
  const { journey } = await project({ [FILE]: meetingRoom[FILE].replace(/ {2}Bob.*/, '') });
  const { stdout } = await journey(
    'run',
    FILE,
    '--strategy',
    'random',
    '--max-steps',
    '60',
    '--json',
  );
  expect(JSON.parse(stdout)).toMatchObject({
    ok: true,
    steps: { length: 60 },
    coverage: [{ taken: 3, notTaken: [{ why: '"Room is taken" never held' }, { line: 7 }] }],
  });
});

test('once it is mended every transition passes, and the JSON is not spoilt by what the app prints', async () => {
  const { journey } = await project({ 'app.ts': `${mendedApp}\nconsole.log('Loaded');` });
  const { status, stdout } = await journey('run', FILE, '--json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, coverage: [{ transitions: 5, taken: 5 }] });
});

test('mistakes in bindings are all told before anything runs', async () => {
  const misspell = (path: string, name: string, as: string) => ({
    [path]: meetingRoom[path].replace(`function ${name}`, `function ${as}`),
  });
  const { journey } = await project({
    ...misspell('journey/colleague/actions.ts', 'leave', 'goAway'),
    ...misspell('journey/colleague/states.ts', 'turnedAway', 'turndAway'),
  });
  expect(await journey('run', FILE)).toEqual({
    status: 2,
    stdout: '',
    stderr: `${FILE} cannot be run:
  - journey/colleague/model:3: "Leave" has no function leave in actions.ts.
  - journey/colleague/model:6: "Turned away" has no function turnedAway in states.ts. Is turndAway meant for it?
`,
  });
});

test('check reads a model by itself, in any encoding, and loads no package but the parser of flags', async () => {
  const model = Buffer.from('\uFEFFA\tGo\t=>\tB\r\nB  ->  A  # back\r\n', 'utf16le');
  const { journey } = await project({ model }, logLoadedPackages);
  const { status, stdout, stderr } = await journey('check', 'model', '--json');
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toEqual({
    states: ['A', 'B'],
    transitions: [{ from: 'A', condition: null, action: 'Go', to: 'B', happy: true, line: 1 }],
    errors: [{ line: 2, message: 'A comment needs a line of its own.' }],
    warnings: [],
  });
  expect(new Set(stderr.match(/(?<=Loading )(?!node:|\.).*/g))).toEqual(new Set(['commander']));
});
