import { eventually } from '@rookery/cli/stack';
import { cast } from '@rookery/simulator';
import type { Console } from '../../support/console';
import { membership } from '../../support/membership';

const { ada, abe, rita, max } = cast.people;

export function requestTests({ system, open }: Console) {
  const { ask, isMember, addCalls } = membership(system);
  async function askFor(options = {}) {
    const person = system.newPerson();
    return Object.assign(await ask(`add ${person.email}`, options), { person });
  }

  test('a request appears on the overview by itself, and is decided there', async () => {
    const tab = await open(abe);
    const [wanted, unwanted] = [await askFor(), await askFor()];
    await tab.button(`Approve #${wanted.number}`).click();
    await wanted.told('Approved by Abe Lindqvist. Added');
    expect(isMember(wanted.person)).toBe(true);

    await tab.submit(`Reject #${unwanted.number}`, { Reason: 'Wrong team' });
    await unwanted.told('Rejected by Abe Lindqvist. Reason: Wrong team');
    await tab.sees('Nothing needs your decision');
  });

  test('of several approved at once, the policy refuses one, and that is shown', async () => {
    const [own, other, unticked] = [await askFor({ from: abe }), await askFor(), await askFor()];
    const tab = await open(abe, '/requests');
    tab.expectedFailures.add('403');
    await tab.page.getByLabel('Select all pending').check();
    await tab.page.getByLabel(`Select #${unticked.number}`).uncheck();
    await tab.submit('Approve');
    await tab.sees('Approved 1 of 2');
    await tab.sees(
      'someone else must approve',
      tab.dialog.getByRole('listitem').filter({ hasText: own.person.name }),
    );
    expect(await tab.violations()).toEqual([]);
    await other.told('Added');
    expect([own, other, unticked].map(({ person }) => isMember(person))).toEqual([
      false,
      true,
      false,
    ]);

    await tab.button('Done').click();
    await tab.page.getByLabel(`Select #${other.number}`).waitFor({ state: 'detached' });
    await tab.page.getByLabel('Select all pending').check();
    await tab.submit('Reject', { Reason: 'Not now' });
    await Promise.all([own.told('Reason: Not now'), unticked.told('Reason: Not now')]);
  });

  test('a form that is sent again after a lost answer opens one request', async () => {
    const person = system.newPerson({ name: 'Zoë 100% A&B' });
    const tab = await open(rita, '/requests');
    tab.expectedFailures.add('400').add('ERR_CONNECTION_RESET');
    await tab.submit('New request', {
      'Email addresses': 'nobody',
      'Access ends': '2099-01-01T12:00',
    });
    await tab.sees('Emails: expected an email address', tab.dialog);
    expect(await tab.violations()).toEqual([]);

    const keys: unknown[] = [];
    await tab.page.route('**/api/v1/requests', async (route) => {
      if (route.request().method() !== 'POST') return route.continue();
      if (keys.push(route.request().headers()['idempotency-key']) > 1) return route.continue();
      await route.fetch();
      await route.abort('connectionreset');
    });
    await tab.dialog.getByLabel('Email addresses').fill(person.email);
    await tab.dialog
      .getByLabel('Access ends')
      .fill(new Date(Date.now() + 3 * 86_400_000).toISOString().slice(0, 16));
    await tab.button('Send for approval').click();
    await tab.sees('Rookery cannot be reached');
    await tab.button('Send for approval').click();
    await tab.dialog.waitFor({ state: 'detached' });
    expect(keys).toEqual([expect.any(String), keys[0]]);
    const cards = () =>
      system.sim.slack
        .messages({ channel: cast.slack.adminChannel })
        .filter(({ plainText }) => plainText.includes(person.email));
    await eventually('a card', () => cards()[0]);

    await tab.page.getByRole('searchbox').fill('100% a&b');
    await tab.page.waitForURL(/search=/);
    await tab.go(tab.page.url());
    expect(await tab.page.getByRole('listitem').allInnerTexts()).toEqual([
      expect.stringContaining(person.name),
    ]);
    await tab.link(person.name).click();
    await tab.submit('Cancel request');
    await eventually('a closed card', () => cards()[0]!.plainText.includes('Cancelled by Rita'));
    expect(cards()).toHaveLength(1);
  });

  test('a blocked request says what to fix, and is retried from its page', async () => {
    const request = await askFor({ platform: 'slack' });
    const tab = await open(ada, `/requests/${request.number}`);
    system.sim.faults.add({ operation: 'graph.addMember', fault: { kind: 'error', status: 403 } });
    await tab.button(`Approve #${request.number}`).click();
    await tab.button(`Retry #${request.number}`).click();
    await tab.sees('Rookery added them to Engineering');
    expect([isMember(request.person), addCalls(request.person).length]).toEqual([true, 2]);
    expect(await tab.region('Timeline').innerText()).toMatch(
      /Rita Moreau asked in Slack.*Ada Okafor approved in the console.*an admin must fix.*another try/s,
    );
  });

  test('a viewer is offered no decision and no page for admins', async () => {
    const { number } = await askFor();
    const tab = await open(max, '/requests');
    tab.expectedFailures.add('404');
    const controls = tab.page.getByRole('main').locator('button, [type=checkbox]');
    expect(await controls.count()).toBe(0);
    await tab.link(`#${number} `).click();
    await tab.sees('Waiting for approval');
    expect(await controls.count()).toBe(0);
    expect(await tab.page.getByRole('navigation').innerText()).not.toMatch(/Audit|Operations/);
    await tab.go('/audit');
    await tab.sees('This page is for admins');
    await tab.go('/requests/9999');
    await tab.sees('There is no request #9999');
  });
}
