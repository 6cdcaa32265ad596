import { cast, tool } from '@rookery/simulator';
import type { Console } from '../../support/console';
import { fleet } from '../../support/fleet';
import { expectHarmless, LONG } from './hostile';
import { listen } from './notifications';

const { rita, max } = cast.people;

export function fleetTests({ system, open }: Console) {
  const { script, sentTo } = fleet(system);

  test('an agent is started, notifies, is answered, steered and purged, and hostile text stays text', async () => {
    const tools = [tool.share('discovery', LONG), tool.shell(`ls; ${LONG}`), tool.ask(LONG)];
    const text = `${LONG} ${script('guest', [{ tools }, { text: 'Ready.' }])}`;
    const tab = await open(rita, '/fleet');
    const { page } = tab;
    const heading = page.getByRole('heading', { level: 1 });
    const hears = await listen(tab, /fleet\/attention/);
    await tab.submit('New agent', {
      'What should it do?': text,
      Mode: 'interactive',
      Name: 'guest',
    });
    await tab.sees('asks to run a command');
    await hears('guest in api asks to run a command');
    await expectHarmless(tab);
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.getByLabel('Reason, if you deny it').fill('Not that');
    await tab.button('Deny').click();
    await tab.sees('has a question');

    const viewer = await open(max, '/fleet');
    await viewer.sees('has a question');
    expect(await viewer.page.getByRole('main').getByRole('button').count()).toBe(0);
    await expectHarmless(viewer);

    await tab.link('Overview').click();
    await tab.sees('1 agent waits for an answer');
    await page.goBack();

    await tab.button('Suspend').click();
    await page.getByLabel('Your answer').fill('Forty-two');
    await tab.button('Answer').click();
    await page.getByLabel('Message to the agent').fill('Be brief');
    await tab.button('Send').click();
    await tab.sees('once it is resumed');
    await tab.submit('Move', { Directory: 'src' });
    await tab.sees('api/src');
    await tab.button('Resume').click();
    await tab.sees('Waits for a message');
    expect(sentTo('guest')).toMatch(/denied it. Not that.*Forty-two.*only under src.*Be brief/);

    const address = page.url();
    await tab.go('/fleet?tab=shared');
    await tab.submit('Add note', { Note: LONG });
    await tab.sees('added by Rita');
    await expectHarmless(tab);
    await tab.button('Remove context 1').click();
    await tab.sees('Nothing yet');

    await tab.go(address);
    await tab.submit('Rename', { 'New name': 'lodger' });
    await heading.getByText('lodger').waitFor();
    await tab.submit('Kill');
    await tab.sees('Killed by Rita');
    await tab.submit('Restart');
    await tab.sees('asks to run a command');
    await tab.submit('Kill');
    await tab.submit('Purge');
    await tab.region('Agents').waitFor();
    await tab.link(/^lodger/).waitFor({ state: 'detached' });
  });
}
