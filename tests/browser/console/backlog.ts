import { eventually } from '@rookery/cli/stack';
import { backlogTitles, cast } from '@rookery/simulator';
import type { Console } from '../../support/console';
import { listen } from './notifications';

const { ada, rita, max } = cast.people;
const { hopeless, documented, unwanted } = backlogTitles;

export function backlogTests({ system, open }: Console) {
  test('a scan fills the board and notifies; items are ordered by mouse and by keyboard', async () => {
    const tab = await open(rita, '/backlog', { viewport: { width: 1280, height: 1400 } });
    const { page } = tab;
    const hears = await listen(tab, /backlog\/notices/);
    await tab.button('Scan now').click();
    await hears('api: The scan found work');

    const api = await system.as(rita);
    const stored = async () =>
      (await api.call('getBacklog', { query: {} })).items.map(({ title }) => title);
    const card = (title: string) =>
      tab.region('Pending').getByRole('listitem').filter({ hasText: title });
    await card('Count failed sign-ins').waitFor();
    expect((await stored())[0]).toBe(hopeless);
    await card(unwanted).dragTo(card(hopeless));
    await eventually('the drop', async () => (await stored())[0] === unwanted);

    await card(documented).getByRole('button').focus();
    for (const key of ['Home', 'ArrowDown', 'ArrowDown', 'ArrowUp']) await page.keyboard.press(key);
    await tab.sees('is at place 2 of 8');
    await page.locator('[aria-busy=true]').waitFor({ state: 'detached' });
    expect((await stored()).slice(0, 3)).toEqual([unwanted, documented, hopeless]);
    await tab.button('Reset order').click();
    await eventually('the ranked order', async () => (await stored())[0] === hopeless);

    for (const [name, words] of [
      ['Scans', '8 new, 0 known'],
      ['Budget', 'Works by hand'],
    ] as const) {
      await tab.link(name).click();
      await tab.sees(words);
      expect(await tab.violations()).toEqual([]);
    }
  });

  test('an item is added, edited, worked and opened as a pull request; a viewer only looks', async () => {
    const tab = await open(rita, '/backlog');
    await tab.submit('Add item', { Title: 'A first draft', Category: 'docs' });
    await tab.link('A first draft').click();
    await tab.submit('Edit', { Title: documented });
    await tab.dialog.waitFor({ state: 'detached' });
    await tab.page.getByLabel('Message to the agent').fill('One line will do.');
    await tab.button('Send').click();
    await tab.sees('Message from Rita');
    await tab.button('Work on it now').click();
    await tab.button('Open pull request').click();
    await tab.sees('Pull request opened');
    expect(system.sim.github.pulls('api').at(-1)!.body).toContain('One line will do.');
    await tab.page.reload(); // A toast has a button of the same name.
    await tab.submit('Dismiss');
    await tab.sees('Branch deleted');

    const admin = await open(ada, '/audit?job=backlog&action=dismiss');
    expect(await admin.link(/^Item #/).getAttribute('href')).toBe(new URL(tab.page.url()).pathname);

    const viewer = await open(max, '/backlog');
    await viewer.sees(documented, viewer.region('Dismissed'));
    expect(await viewer.page.locator('main :is(button, [draggable=true])').count()).toBe(0);
  });
}
