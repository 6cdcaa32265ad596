import { journeyScheduleId, type PolicyFile } from '@rookery/schemas';
import { cast, samples } from '@rookery/simulator';
import { execFile } from 'node:child_process';
import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { type Stack, StackSchedule } from '../stack';
import type { Narrator } from './narrator';

const NAME = 'meeting-room';
const FILE = 'journey/journey.yaml';
const EXAMPLE = join(import.meta.dirname, '../examples', NAME);
const { name: repository } = samples.node;
const channel = cast.teams.design.slackChannel;

/** What the demo adds to the sample policy. */
export const demoJourneys: PolicyFile['journeys'] = {
  schedules: {
    [NAME]: { repository, branch: NAME, file: FILE, every: '30d', reportTo: { slack: channel } },
  },
};

/** The app and its journey are real, and need no browser. */
export async function playJourneys(stack: Stack, narrator: Narrator): Promise<void> {
  const { slack, github } = stack.simulator;
  const schedule = new StackSchedule(stack, journeyScheduleId(NAME));
  const told = (): string[] =>
    slack
      .messages({ channel })
      .map(({ plainText }) => plainText)
      .filter((text) => text.includes(`journey ${NAME}`));
  const files = await readFolder(EXAMPLE);
  github.commit(repository, NAME, files);

  narrator.scene(
    'A booking app has a bug that one person alone never meets. A Schedule walks two through it.',
  );
  await schedule.run();
  const report = await narrator.check('Slack is told that the journey fails', () =>
    told().find((text) => text.includes('fails.')),
  );
  narrator.quote(report);

  const seed = /--seed (\d+)/.exec(report)?.[1] ?? '';
  const [again] = await Promise.all([repeatLocally(seed), schedule.run()]);
  await narrator.check(
    'The command in the report takes the same steps',
    () => stepsIn(report) && stepsIn(again) === stepsIn(report),
  );
  await narrator.check(
    'The next run fails too, and Slack is not told again',
    () => told().length === 1,
  );

  narrator.scene('Someone pushes the fix.');
  github.commit(repository, NAME, {
    'app.ts': files['app.ts']?.replace(/\/\/ BUG.*\n *\/\/ /, '') ?? '',
  });
  await schedule.run();
  narrator.quote(
    await narrator.check(
      'Slack is told that it passes again',
      () => told().length === 2 && told()[1]?.includes('passes again') && told()[1],
    ),
  );
}

/** Chat may have closed up their spacing. */
function stepsIn(text: string): string | undefined {
  return text
    .match(/^[✓✗] +\d+ .*/gm)
    ?.join('\n')
    .replace(/ +/g, ' ');
}

async function repeatLocally(seed: string): Promise<string> {
  const out = await mkdtemp(join(tmpdir(), 'rookery-journey-'));
  const command = [join(import.meta.dirname, 'rookery.js'), 'journey', 'run', FILE, '--seed', seed];
  const args = [...command, '--out', out];
  return new Promise<string>((resolve) =>
    execFile(process.execPath, args, { cwd: EXAMPLE }, (_failed, stdout) => resolve(stdout)),
  ).finally(() => rm(out, { recursive: true, force: true }));
}

async function readFolder(folder: string): Promise<Record<string, string>> {
  const files: Record<string, string> = {};
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile() && !path.includes('journey-results'))
      files[relative(folder, path)] = await readFile(path, 'utf8');
  }
  return files;
}
