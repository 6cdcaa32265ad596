import { cast, tool } from '@rookery/simulator';
import { coding } from '../../support/coding';
import type { Console } from '../../support/console';

const { rita } = cast.people;

export function codingTests({ system, open }: Console) {
  const { prepare, start } = coding(system);
  const hold = () =>
    system.sim.faults.add({
      operation: 'anthropic.messages',
      fault: { kind: 'hold', at: 'before' },
    });

  test('a task is started, steered and followed to its pull request', async () => {
    const numbers = Array.from(
      { length: 600 },
      (_, index) => `export const n${index} = ${index};\n`,
    );
    const tools = [
      tool.shell('echo $((6 * 7))'),
      tool.write('src/numbers.js', numbers.join('')),
      tool.shell(`sed -i '1s/.*/# A better title/' README.md`),
    ];
    const { task, text } = prepare({
      task: 'rename the helper',
      steps: { implement: [{ tools }, { text: 'Renamed.' }] },
    });
    const waiting = hold();
    const tab = await open(rita, '/tasks');
    await tab.submit('New task', { 'What should change?': text });
    await waiting.reached;
    await tab.page.getByLabel('Message to the agent').fill('keep it short');
    await tab.page.keyboard.press('Control+Enter');
    await tab.sees('Passed on to task');
    waiting.release();

    const transcript = tab.region('Transcript');
    await tab.sees('its script says to', transcript);
    await transcript.getByText('echo $((6 * 7))').click();
    await tab.sees(/^42$/m, transcript);
    await tab.sees('Success');
    expect(task.sentToModel).toContain('keep it short');
    const [pull, ...others] = system.sim.github.pulls('api');
    expect(others).toEqual([]);
    expect(await tab.link('Pull request').getAttribute('href')).toMatch(
      new RegExp(`/pull/${pull!.number}$`),
    );

    await tab.link('Checks').click();
    await tab.sees('Passed', tab.page.getByRole('list', { name: 'Checks' }));

    await tab.link('Changes').click();
    const changedRow = tab.page.locator('tr', { hasText: '# A better title' });
    await changedRow.waitFor();
    expect(await changedRow.locator('.code').count()).toBe(2);
    await tab.page.getByLabel('Unified').check();
    expect(await changedRow.locator('.code').count()).toBe(1);
    await tab.page.locator('.hljs-keyword', { hasText: 'export' }).first().waitFor();
    await tab.page.getByText('Show more lines (100 left)').click();
    await tab.sees('n599');
  });

  test('a task from chat is stopped, and its thread is told', async () => {
    const steps = { implement: [{ tools: [tool.shell('sleep 100')] }] };
    const tab = await open(rita);
    const task = await start({ task: 'rename the helper in api', steps });
    await tab.region('Running now').getByRole('link', { name: task.marker }).click();
    await tab.sees('sleep 100');
    await tab.submit('Stop');
    expect(await task.ending()).toContain('Stopped by Rita');
    await tab.sees('This starts a follow-up task');
  });
}
