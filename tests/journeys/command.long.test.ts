import { unzipSync } from 'fflate';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { meetingRoom, mendedApp } from '../support/journeys';
import { FILE, useProjects } from './project';

const project = useProjects();
const WITH_DISPLAY = 'journey/with-display.yaml';

test('a failure leaves a screenshot and a trace, which the next run removes', async () => {
  const { cwd, journey } = await project();
  const out = join(cwd, 'journey-results');
  expect((await journey('run', WITH_DISPLAY)).status).toBe(1);
  expect(await readFile(join(out, 'failure-4-Door.png'), 'latin1')).toMatch(/^.PNG/);
  expect(Object.keys(unzipSync(await readFile(join(out, 'failure-4-Door.trace.zip'))))).toContain(
    'trace.trace',
  );
  expect(await readFile(join(out, 'summary.md'), 'utf8')).toContain('](failure-4-Door.png)');

  const mended = await project({ 'app.ts': mendedApp });
  expect((await mended.journey('run', WITH_DISPLAY, '--out', out)).status).toBe(0);
  expect(await readdir(out)).toEqual(['junit.xml', 'steps.csv', 'summary.md']);
});

test('with no browser, only a journey that needs one is refused', async () => {
  const { journey } = await project(
    { 'app.ts': mendedApp },
    { PATH: '/nowhere', HOME: '/nowhere', XDG_CACHE_HOME: undefined },
  );
  expect(await journey('run', WITH_DISPLAY)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs Chromium or Chrome'),
  });
  expect((await journey('run', FILE)).status).toBe(0);
});

test.each([
  ['() => new Promise(() => {})', 'did not finish within the stepTimeout of 1 s'],
  ['() => process.exit(0)', 'ended before the journey was over'],
  ['() => void Promise.reject(new Error("Not awaited"))', 'Not awaited'],
  ['() => false', '"At the form":\n  It returned false'],
  ['({ page }) => page', '(journey/colleague/states.ts:1):'],
  ['({ page }) => page', 'has no page'],
  ['() => { enum Room { A }; throw Room[0] + "\\x1b]0;x\\x07!" }', '  A!'],
])('the state %s fails the journey', async (code, words) => {
  const { journey } = await project({
    [FILE]: `${meetingRoom[FILE]}stepTimeout: 1s`,
    'journey/colleague/states.ts': `export const atTheForm = ${code};`,
  });
  const { status, stdout, stderr } = await journey('run', FILE);
  expect({ status, told: stdout + stderr }).toEqual({
    status: 1,
    told: expect.stringContaining(words),
  });
});

test('no assertion is left out without a word', async () => {
  const { journey } = await project({
    'odd/model': 'A  ->  B',
    'odd/conditions.ts': '',
    'odd/states.py': '',
    'journey/colleague/states.ts': 'export default { atTheForm: () => false };',
  });
  expect((await journey('check', 'odd')).stdout).toContain('states.py is not read');
  expect((await journey('run', FILE)).stdout).toContain('It returned false');
});

test.each(['journey', 'journey/colleague/model'])('%s is not taken for a journey', async (path) => {
  const { journey } = await project();
  expect(await journey('run', path)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is not a journey file'),
  });
});

test('an interrupted walk has failed, and still writes its reports', async () => {
  const { journey } = await project({
    'journey/colleague/states.ts': `export const atTheForm = () => {
      process.kill(process.pid, 'SIGINT');
      return new Promise((resolve) => process.once('SIGINT', () => resolve(true)));
    };`,
  });
  const { status, stdout } = await journey('run', FILE, '--json');
  expect({ status, ...JSON.parse(stdout) }).toMatchObject({
    status: 1,
    stop: 'interrupted',
    files: { length: 3 },
  });
});

test.each([
  [{}, ['--seed', 'soon'], '--seed: expected a whole number'],
  [{}, ['--strategy', 'shortest-path'], 'needs an actor that has a stopAt'],
  [
    { [FILE]: 'actors:\n  Ann: { model: colleague, brwoser: true }' },
    [],
    'line 2: actors.Ann: Unrecognized key',
  ],
  [{ [FILE]: 'actors:\n  Ann: { model: colleague, stopAt: Home }' }, [], 'cannot stop at "Home"'],
  [
    { [FILE]: 'actors:\n  Ann: { model: colleague, stopAt: At desk }' },
    [],
    'before its first step',
  ],
  [{ [FILE]: 'actors:\n  Ann: { model: nobody }' }, [], 'Cannot read journey/nobody'],
  [{ 'journey/colleague/states.ts': 'export function (' }, [], 'states.ts cannot be loaded'],
  [{ 'journey/set-up.ts': 'export const start = () => {};' }, [], 'function as its default'],
])('%j with %j is bad input', async (files, flags, words) => {
  const { journey } = await project(files);
  expect(await journey('run', FILE, ...flags)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(words),
  });
});
