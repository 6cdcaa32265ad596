import { idOf } from '@rookery/cli/stack';
import { cast, tool } from '@rookery/simulator';
import { Analytics } from '../../support/analytics';
import { coding } from '../../support/coding';
import type { Console, Tab } from '../../support/console';
import { membership } from '../../support/membership';

const { ada } = cast.people;

const MARKUP = '<img src=x onerror=alert(1)><script>alert(1)</script>';
export const HOSTILE_TEAM = `${MARKUP} 100%/?#&`;
const SHORT = `${MARKUP}\u202egnp.exe`;
export const LONG = `${SHORT} [a](javascript:alert(1)) ${'W'.repeat(150)}`;

export function hostileTests({ system, open }: Console) {
  const at = { request: 0, task: 0, item: 0 };

  beforeAll(async () => {
    const api = await system.as(ada);
    const writes = tool.write(`docs/${MARKUP.slice(0, 28)}.html`, `${LONG}\n${'W'.repeat(5000)}\n`);
    const { text } = coding(system).prepare({
      task: `rename the helper in api ${LONG}`,
      steps: {
        implement: [{ text: LONG, tools: [writes, tool.read(LONG)] }, { text: LONG }],
      },
    });

    const { task } = await api.call('createTask', { body: { text } });

    const item = { repository: 'api', title: LONG.slice(0, 200), notes: LONG, files: [LONG] };
    at.item = (await api.call('addBacklogItem', { body: item })).number!;
    await api.call('messageBacklogItem', { params: { number: at.item }, body: { text: LONG } });

    const [from, subject] = [system.newPerson({ name: LONG }), system.newPerson({ name: LONG })];
    const { requests } = await api.call('createRequests', {
      body: { change: 'add', team: 'Engineering', emails: [subject.email], reason: LONG },
    });
    const params = { number: requests[0]!.number };
    await api.call('decideRequest', { params, body: { verb: 'reject', note: LONG } });
    await membership(system).ask(`add ${subject.email}`, { from, platform: 'slack' });

    const room = new Analytics(system).room([ada], { name: LONG });
    await api.call('acceptTerms', { body: { version: (await api.call('getTerms', {})).version } });
    await api.call('enableChannel', {
      body: { platform: 'slack', channel: idOf(room), team: HOSTILE_TEAM },
    });
    await system.sql(
      `INSERT INTO inbox (key, workflow_id, event, state, last_error) VALUES ('hostile', $1, 'junk', 'parked', $1)`,
      [LONG],
    );
    await system.finished(`coding-${task!.number}`);
    Object.assign(at, { request: params.number, task: task!.number });
  }, 240_000);

  test.each<[string, () => string]>([
    ['overview', () => '/'],
    ['requests', () => '/requests'],
    ['request', () => `/requests/${at.request}`],
    ['coding runs', () => '/tasks'],
    ['transcript', () => `/tasks/${at.task}`],
    ['changes', () => `/tasks/${at.task}?tab=changes`],
    ['checks', () => `/tasks/${at.task}?tab=checks`],
    ['backlog', () => '/backlog'],
    ['backlog item', () => `/backlog/${at.item}`],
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
    await expectHarmless(tab);
  });
}

/** The page shows the hostile text as text, passes axe and fits a phone. */
export async function expectHarmless(tab: Tab) {
  const { page } = tab;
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
}
