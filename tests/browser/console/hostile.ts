import { idOf } from '@rookery/cli/stack';
import { cast, tool } from '@rookery/simulator';
import { Analytics } from '../../support/analytics';
import { coding } from '../../support/coding';
import type { Console } from '../../support/console';
import { membership } from '../../support/membership';

const { ada, abe } = cast.people;

const MARKUP = '<img src=x onerror=alert(1)><script>alert(1)</script>';
export const HOSTILE_TEAM = `${MARKUP} 100%/?#&`;
const SHORT = `${MARKUP}\u202egnp.exe`;
const LONG = `${SHORT} [a](javascript:alert(1)) ${'W'.repeat(150)}`;

export function hostileTests({ system, open }: Console) {
  const at = { request: 0, task: 0 };

  beforeAll(async () => {
    const api = await system.as(ada);
    const writes = tool.write(`docs/${MARKUP.slice(0, 28)}.html`, `${LONG}\n${'W'.repeat(5000)}\n`);
    const task = await coding(system).start({
      task: `rename the helper in api ${LONG}`,
      steps: {
        implement: [{ text: LONG, tools: [writes, tool.read(LONG)] }, { text: LONG }],
      },
    });

    const [from, subject] = [system.newPerson({ name: LONG }), system.newPerson({ name: LONG })];
    const { ask } = membership(system);
    const rejected = await ask(`add ${subject.email}, because ${LONG}`, { from });
    await rejected.press('Reject', abe, LONG);
    await rejected.told('Rejected');
    await ask(`add ${subject.email}`, { from });

    const room = new Analytics(system).room([ada], { name: LONG });
    await api.call('acceptTerms', { body: { version: (await api.call('getTerms', {})).version } });
    await api.call('enableChannel', {
      body: { platform: 'slack', channel: idOf(room), team: HOSTILE_TEAM },
    });
    await system.sql(
      `INSERT INTO inbox (key, workflow_id, event, state, error) VALUES ('hostile', $1, 'junk', 'parked', $1)`,
      [LONG],
    );
    await task.ending();
    Object.assign(at, { request: rejected.number, task: await task.number() });
  }, 240_000);

  test.each<[string, () => string]>([
    ['overview', () => '/'],
    ['requests', () => '/requests'],
    ['request', () => `/requests/${at.request}`],
    ['coding runs', () => '/tasks'],
    ['transcript', () => `/tasks/${at.task}`],
    ['changes', () => `/tasks/${at.task}?tab=changes`],
    ['checks', () => `/tasks/${at.task}?tab=checks`],
    ['teams', () => `/analytics?${new URLSearchParams({ team: HOSTILE_TEAM })}`],
    ['channels', () => '/analytics?tab=channels'],
    ['mail and data', () => '/analytics?tab=data'],
    ['audit log', () => `/audit?number=${at.request}`],
    ['operations', () => '/operations'],
    ['tokens', () => '/tokens'],
  ])('%s shows it as text, passes axe and fits a phone', async (name, path) => {
    const tab = await open(ada, path());
    const { page } = tab;
    if (name === 'tokens') {
      await tab.submit('New token', { Name: SHORT });
      await tab.button('Done').click();
    }
    await page.evaluate(
      `document.querySelectorAll('details').forEach((each) => (each.open = true))`,
    );
    await tab.sees(MARKUP, page.getByRole('main'));

    expect(
      await page
        .locator('main :is(img, script), a:not([href^="/"], [href^="#"], [href^=http])')
        .count(),
    ).toBe(0);
    expect(await page.content()).not.toContain('\u202e');
    expect(await tab.violations()).toEqual([]);
    for (const width of [1280, 360]) {
      await page.setViewportSize({ width, height: 720 });
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
    }
  });
}
