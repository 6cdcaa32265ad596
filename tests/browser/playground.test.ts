import { cast } from '@rookery/simulator';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../support/browser';
import { runCli } from '../support/build';
import { startDev } from '../support/dev';

let cwd: string, dev: Awaited<ReturnType<typeof startDev>>, browser: Browser, page: Page;
const errors: Error[] = [];

beforeAll(async () => {
  cwd = await mkdtemp(join(tmpdir(), 'rookery-test-'));
  [dev, browser] = await Promise.all([startDev(cwd), launchChromium()]);
  page = await browser.newPage({ viewport: { width: 1440, height: 900 }, timezoneId: 'UTC' });
  page.setDefaultTimeout(60_000); // The Temporal UI is some 230 files.
  page.on('pageerror', (error) => errors.push(error));
  await page.goto(dev.playground);
});
afterAll(async () => {
  await Promise.all([browser?.close(), dev?.stop()]);
  await rm(cwd, { recursive: true, force: true });
});
afterEach(() => expect(errors).toEqual([]));

const region = (name: string) => page.getByRole('region', { name, exact: true });
const message = (where: string, text: string) =>
  region(where).getByRole('article').filter({ hasText: text }).last();
const members = (team = 'Engineering') => page.getByRole('list', { name: `${team} members` });
const screenshot = (name: string) =>
  page.screenshot({ path: join(import.meta.dirname, `../../test-results/${name}.png`) });

async function type(text: string) {
  await region('Teams').getByRole('textbox', { name: 'Message' }).fill(text);
  await region('Teams').getByRole('button', { name: 'Send' }).click();
}

async function approveInSlack(email: string) {
  await message('Slack', email).getByRole('button', { name: 'Approve' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Approve' }).click();
}

test('a request is approved, and the member list changes', async () => {
  expect(await members().innerText()).not.toContain('Ann Lee');
  await type('add ann@co.test, she starts on Monday');
  await approveInSlack('ann@co.test');
  await members().getByText('Ann Lee').waitFor();
  expect(await message('Teams', 'Added to Engineering').innerText()).toContain(
    'Approved by Ada Okafor',
  );
});

test('a guest waits for approval across a restart', async () => {
  await type('add gil@partner.test for 2 weeks, he is covering the audit');
  await message('Slack', 'gil@partner.test').waitFor();
  await message('Teams', 'Request #2').waitFor();
  await screenshot('playground');

  await dev.stop();
  dev = await startDev(cwd);
  await page.goto(dev.playground);
  await approveInSlack('gil@partner.test');
  await message('Teams', 'Added to Engineering until').waitFor();
  expect(await members().innerText()).toMatch(/Ann Lee[^]*gil|gil[^]*Ann Lee/);
});

test('an Adaptive Card is approved in Teams', async () => {
  await type('add cy@co.test to Design');
  await region('Teams')
    .getByRole('combobox', { name: 'Channel' })
    .selectOption(cast.teams.design.teamsApprovalChannel);
  await region('Teams')
    .getByRole('combobox', { name: 'Asking as' })
    .selectOption(cast.people.abe.directoryId);
  const card = message('Teams', 'cy@co.test');
  await card.getByRole('button', { name: 'Approve…' }).click();
  await screenshot('adaptive-card');
  await card.getByRole('button', { name: 'Approve', exact: true }).click();
  expect(await message('Teams', 'Added to Design').innerText()).toContain(
    'Approved by Abe Lindqvist',
  );
});

test("the Temporal UI shows a run's summary and search attributes", async () => {
  await page.goto(`${dev.temporalUi}/namespaces/default/workflows`);
  await page.getByRole('link', { name: 'membership-2' }).first().click();
  await page.waitForURL(/membership-2\/[\w-]+\//);
  const run = page.url().replace(/\/[^/]*$/, '');

  await page.goto(`${run}/search-attributes`);
  await page.getByText('RookeryState').first().waitFor();
  expect(await page.locator('main').innerText()).toContain('active');
  await page.goto(`${run}/user-metadata`);
  await page
    .frameLocator('iframe')
    .first()
    .getByText('request 2, add a guest to Engineering')
    .waitFor();
  await screenshot('temporal-ui');
});

test("the Temporal UI decrypts a run's input, once an admin has signed in", async () => {
  const words = 'he is covering the audit';
  const chats = encodeURIComponent('WorkflowType="chatCommand"');
  await page.goto(`${dev.temporalUi}/namespaces/default/workflows?query=${chats}`);
  const refusal = page.waitForResponse(`${dev.api}/codec/decode*`);
  // Newest first, so this is the second of three messages.
  await page
    .getByRole('link', { name: /^chat-/ })
    .nth(1)
    .click();
  expect((await refusal).status()).toBe(401);
  expect(await page.locator('main').innerText()).not.toContain(words);

  await page.request.get(dev.signInLink!, { maxRedirects: 0 });
  await page.reload();
  await page.getByText(words).first().waitFor();
  await screenshot('temporal-ui-decrypted');
  await page.locator('a[href*="/user-metadata"]').first().click();
  await page.frameLocator('iframe').first().getByText('answer a message in Teams').waitFor();
});

test("Rookery's own journey takes every transition, with two requesters and two approvers", async () => {
  await page.close();
  const root = join(import.meta.dirname, '../..');
  const { status, stdout, stderr } = await runCli(
    [
      ...['journey', 'run', 'examples/approvals/journey.yaml', '--seed', '21', '--json'],
      ...['--base-url', dev.playground, '--out', 'test-results/approvals-journey'],
    ],
    { cwd: root, timeout: 400_000 },
  );
  expect({ status, stderr: status === 0 ? '' : stderr }).toEqual({ status: 0, stderr: '' });

  const { coverage, steps } = JSON.parse(stdout);
  expect(coverage).toEqual([
    { model: 'requester', transitions: 8, taken: 8, notTaken: [] },
    { model: 'approver', transitions: 7, taken: 7, notTaken: [] },
  ]);
  const whoDid = (...actions: string[]) =>
    new Set(
      steps.flatMap(({ actor, action }: Record<string, string>) =>
        actions.includes(action) ? actor : [],
      ),
    );
  expect(whoDid('Ask')).toEqual(new Set(['Rita Moreau', 'Ravi Nair']));
  expect(whoDid('Approve', 'Reject')).toEqual(new Set(['Ada Okafor', 'Abe Lindqvist']));
}, 420_000);
