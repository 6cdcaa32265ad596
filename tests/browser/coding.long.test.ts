import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../support/browser';
import { startDev } from '../support/dev';

let cwd: string, dev: Awaited<ReturnType<typeof startDev>>, browser: Browser;

beforeAll(async () => {
  cwd = await mkdtemp(join(tmpdir(), 'rookery-test-'));
  [dev, browser] = await Promise.all([startDev(cwd), launchChromium()]);
});
afterAll(async () => {
  await Promise.all([browser?.close(), dev?.stop()]);
  await rm(cwd, { recursive: true, force: true });
});

const screenshot = (name: string) => ({
  path: join(import.meta.dirname, `../../test-results/${name}.png`),
});

test('the sample bug fix runs from a chat message to a pull request', async () => {
  const errors: Error[] = [];
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, timezoneId: 'UTC' });
  page.on('pageerror', (error) => errors.push(error));
  await page.goto(dev.playground);
  const teams = page.getByRole('region', { name: 'Teams', exact: true });
  const message = (text: string) => teams.getByRole('article').filter({ hasText: text }).last();
  await teams.getByRole('button', { name: 'Fix a bug' }).click();
  await teams.getByRole('button', { name: 'Send' }).click();

  await message('Task #1: ').waitFor({ timeout: 180_000 });
  expect(await message('Task #1: ').innerText()).toContain('Success. Pull request #1');
  expect(await message('Task #1 in api').innerText()).toMatch(
    /✓\ssee-tests-fail[^]*✗\sci-round-1[^]*✓\sci-round-2/,
  );
  const pulls = page.getByRole('region', { name: 'Pull requests' }).getByRole('link');
  expect(await pulls.allInnerTexts()).toEqual(['fix(login): ignore the case of email addresses']);
  await page.screenshot(screenshot('coding'));

  await page.goto((await pulls.getAttribute('href'))!);
  expect(await page.locator('body').innerText()).toMatch(
    /The new tests failed before the change[^]*email\.toLowerCase\(\)/,
  );
  await page.screenshot({ ...screenshot('pull-request'), fullPage: true });
  expect(errors).toEqual([]);
}, 240_000);
