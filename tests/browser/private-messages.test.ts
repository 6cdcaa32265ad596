import { Mailer } from '@rookery/connectors/mail';
import { type Card, mailEnvironment } from '@rookery/schemas';
import { cast } from '@rookery/simulator';
import { dirname, join } from 'node:path';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../support/browser';
import { cliPath } from '../support/build';
import { type ChatRig, startChatRig } from '../support/chat-rig';

const { ada, rita } = cast.people;
const card: Card = {
  title: 'Engineering, last week',
  facts: [{ label: 'Clarity', value: ['71 of 100'] }],
  tone: 'neutral',
  status: [['Four questions are still open.']],
  buttons: Array.from({ length: 8 }, (_, index) => ({
    label: `Not useful: ${index + 1}`,
    choice: { job: 'membership', number: index + 1, verb: 'cancel' },
  })),
};

let browser: Browser, rig: ChatRig;
beforeAll(async () => {
  browser = await launchChromium();
});
afterEach(() => rig.close());
afterAll(() => browser.close());

test.each(['slack', 'teams'] as const)(
  'the panel shows mail, and a card from %s that works',
  async (platform) => {
    rig = await startChatRig(platform, { playgroundDir: join(dirname(cliPath), 'playground') });
    const mailer = new Mailer(mailEnvironment.parse(rig.sim.environment.mail));
    await mailer.send({
      to: ada.email,
      subject: 'Your week',
      text: 'All <b>fine</b>',
      html: '<p>All fine</p>',
      key: 'week',
    });
    const place = await rig.chat.directPlace({ platform, channel: '' }, rig.idOf(ada));
    await rig.chat.post({ place, message: { card }, key: 'week' });

    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(rig.sim.url);
    const panel = page.getByRole('region', { name: 'Private messages and mail' });
    await panel.getByText(card.title).waitFor();
    await page.screenshot({
      path: join(import.meta.dirname, `../../test-results/private-${platform}.png`),
    });

    const answered = page.waitForResponse('**/playground/actions');
    await panel.getByRole('button', { name: 'Not useful: 8' }).click();
    expect(
      (await rig.heard(answered.then((one) => ({ status: one.status(), body: '' })))).event,
    ).toMatchObject({
      type: 'click',
      sender: { id: rig.idOf(ada) },
      choice: { number: 8 },
    });

    await panel.getByText('Your week').click();
    expect(await panel.innerText()).toContain('All <b>fine</b>');
    await panel.getByRole('combobox', { name: 'Sent to' }).selectOption(rita.directoryId);
    expect(await panel.getByRole('listitem').count()).toBe(0);
    await page.close();
  },
);
