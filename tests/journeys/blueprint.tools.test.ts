import { tool } from '@rookery/simulator';
import { coding, codingPolicy } from '../support/coding';
import { blueprints, edits, harmlessEdit, meetingRoom, mend, rooms } from '../support/journeys';
import { useSystem } from '../support/system';

const SET_UP = 'journey/set-up.ts';
const confined = `import { hostname } from 'node:os';
if (hostname() !== 'sandbox' || process.env.DATABASE_URL) throw new Error('Not in the sandbox.');
${meetingRoom[SET_UP]}`;

const system = useSystem({
  policy: codingPolicy(
    { rooms: { ...rooms, files: { ...meetingRoom, [SET_UP]: confined } } },
    { sandbox: 'bubblewrap', blueprints },
  ),
});
const { start } = coding(system);

test('a journey fails in the sandbox, its steps go to the agent, and the next round passes', async () => {
  const task = await start(edits('rename the helper in rooms', harmlessEdit, mend));

  expect(await task.ending()).toContain('Success');
  expect(task.progress).toContain('✗ booking, ✗ ci-round-1, ✓ repair, ✓ ci-round-2');
  expect(task.sentToModel).toMatch(/Turned away.*was given the room while.*--seed \d+/);
  expect(task.pulls[0].body).toContain(
    '| Round 2 | rookery journey run journey/journey.yaml | passed |',
  );
  await system.keepHistory('task-journey', `coding-${await task.number()}`);
});

test.each([
  ['leaves it failing', tool.write('README.md', 'Fixed.\n'), 'journey booking still fails.'],
  [
    'edits the journey until it passes',
    tool.shell("sed -i '/Turned away/d' journey/colleague/model"),
    'journey/colleague/model is part of the journey booking, and was modified',
  ],
])('an agent that %s gets a draft', async (_, edit, problem) => {
  const task = await start(edits('rename the helper in rooms', edit));
  expect(await task.ending()).toContain(`Partial success. Draft pull request`);
  expect(await task.ending()).toContain(problem);
});
