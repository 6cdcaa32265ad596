import { eventually, StackSchedule } from '@rookery/cli/stack';
import { journeyScheduleId } from '@rookery/schemas';
import { cast } from '@rookery/simulator';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, stringify } from 'yaml';
import { runCli, toolEnvironment } from '../support/build';
import { coding, codingPolicy } from '../support/coding';
import { useDaytona } from '../support/daytona';
import { blueprints, edits, harmlessEdit, mend, mendedApp, rooms } from '../support/journeys';
import { useSystem } from '../support/system';

const { teamsTeamId: team, teamsChannel: channel, slackChannel: slack } = cast.teams.design;
const probe = { repository: 'probed', file: 'journey/journey.yaml', every: '30d' };
const schedules = {
  probe: { ...probe, reportTo: { slack } },
  elsewhere: { ...probe, repository: 'remote', branch: 'live', reportTo: { team, channel } },
};

const { daytona, live, close } = await useDaytona();
const repositories = { rooms, probed: rooms, remote: { ...rooms, sandbox: 'daytona' } };
const system = useSystem({
  policy: (sim) => ({
    ...codingPolicy(repositories, { sandbox: 'bubblewrap', blueprints })(sim),
    admins: [cast.people.ada.email],
    journeys: { schedules },
  }),
  ownSettings: daytona.settings,
});
afterAll(close);
const { start } = coding(system);
const run = (name: string) => new StackSchedule(system.stack, journeyScheduleId(name)).run();

describe('as a step', () => {
  test('a browser actor works in bubblewrap', async () => {
    const task = await start(edits('rename the display in rooms', harmlessEdit, mend));
    const ending = await task.ending();
    expect(task.pulls[0].body).toContain('was given the room while');
    expect(ending).toContain('Success');
    expect(task.pulls[0].body).toContain(
      '| Round 2 | rookery journey run journey/with-display.yaml | passed |',
    );
  });

  test('a failure goes to an agent that has changed nothing, and is not "Nothing changed"', async () => {
    const mended = await start(edits('rename nothing in rooms', undefined, mend));
    expect(await mended.ending()).toContain('Success');
    const idle = await start(edits('rename nothing in rooms'));
    expect(await idle.ending()).toMatch(/Agent failed.*journey booking still fails/s);
  });

  test('a follow-up must pass it too', async () => {
    const script = edits('rename the helper in rooms', harmlessEdit);
    const again = [
      { tools: [{ name: 'shell', input: { command: 'echo >> src/helper.js' } }] },
      { text: 'Done.' },
    ];
    const task = await start({ ...script, steps: { ...script.steps, 'follow-up': again } });
    expect(await task.ending()).toContain('Partial success');
    await task.say(`add a line ${task.marker}`);
    expect(await task.ending(1)).toMatch(/Partial success.*journey booking still fails/s);
  });
});

describe('on a Schedule', () => {
  const told = () =>
    system.sim.slack.messages({ channel: slack }).map(({ plainText }) => plainText);
  const latest = async () =>
    (await (await system.as(cast.people.ada)).call('listJourneys', {})).items[0].latest!;

  test('each change is told once, and a failing seed is kept until it passes', async () => {
    const lost = system.sim.faults.add({
      operation: 'slack.chat.postMessage',
      fault: { kind: 'lost-answer' },
    });
    await run('probe');
    const first = await latest();
    await run('probe');
    expect(lost.hits).toBe(1);
    expect(told()).toEqual([
      expect.stringMatching(/^The journey probe fails\..*Turned away.*--seed \d+/s),
    ]);
    expect(await latest()).toEqual({
      ...first,
      outcome: 'failed',
      ranAt: expect.not.stringMatching(first.ranAt),
    });

    system.sim.github.commit('probed', 'main', { 'app.ts': mendedApp });
    const outputs: string[] = [];
    while (outputs.length < 2)
      outputs.push(await run('probe').then(async () => (await latest()).output));
    const seeds = [first.output, ...outputs].map((text) => /seed (\d+)/.exec(text)![1]);
    expect(seeds.map((seed) => seed === seeds[0])).toEqual([true, true, false]);

    system.sim.github.commit('probed', 'main', { 'journey/colleague/model': 'At desk -> Home' });
    await run('probe');
    expect(told().slice(1)).toEqual([
      expect.stringContaining('passes again.'),
      expect.stringMatching(/could not be run.*model:1: An arrow is/s),
    ]);
    expect(
      await system.sql(`SELECT action FROM audit_log WHERE job = 'journeys' ORDER BY id`),
    ).toEqual(['failed', 'passed', 'broken'].map((action) => ({ action })));
    expect(readdirSync(join(system.dataDir, 'work/workspaces'))).toEqual([]);

    const { info } = await system.temporal.schedule
      .getHandle(journeyScheduleId('probe'))
      .describe();
    await system.keepHistory(
      'scheduled-journey',
      info.recentActions.at(-1)!.action.workflow.workflowId,
    );
  });

  test('it reports to Teams, says when its branch is missing, and runs in Daytona', async () => {
    await run('elsewhere');
    system.sim.github.commit('remote', 'live', { 'app.ts': mendedApp });
    await run('elsewhere');
    expect(system.sim.teams.messages({ channel }).map(({ plainText }) => plainText)).toEqual([
      expect.stringMatching(/could not be run.*has no branch "live"/s),
      expect.stringContaining('passes again.'),
    ]);
    expect([daytona.sandboxes.length, live()]).toEqual([1, []]);
  });

  test('a process that has other settings removes no Schedule', async () => {
    const ROOKERY_CONFIG = join(system.dataDir, 'other.yaml');
    writeFileSync(ROOKERY_CONFIG, stringify({ admins: [cast.people.ada.email] }));
    const env = { ...toolEnvironment, ...system.stack.environment, ROOKERY_CONFIG };
    expect(await runCli(['migrate'], { env })).toMatchObject({ status: 0 });
    const kept = system.temporal.schedule.getHandle(journeyScheduleId('probe'));
    expect(await kept.describe()).toMatchObject({ action: { args: ['probe'] } });
  });

  test('the Schedules follow the settings, and a pause is kept', async () => {
    const handle = (name: string) => system.temporal.schedule.getHandle(journeyScheduleId(name));
    await handle('probe').pause();
    const path = system.stack.environment.ROOKERY_CONFIG!;
    const journeys = { schedules: { probe: { ...schedules.probe, every: '2h' } } };
    writeFileSync(path, stringify({ ...parse(readFileSync(path, 'utf8')), journeys }));
    await system.stack.worker.stop();
    await system.stack.worker.start();

    expect(await handle('probe').describe()).toMatchObject({
      spec: { intervals: [{ every: 7_200_000 }] },
      state: { paused: true },
    });
    await eventually('its removal', () =>
      handle('elsewhere')
        .describe()
        .then(
          () => false,
          () => true,
        ),
    );
  });
});
