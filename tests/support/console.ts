import type { AxeResults } from 'axe-core';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { launchChromium } from './browser';
import type { System } from './system';

const axeSource = readFile(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** One person's browser, showing the console. */
export class Tab {
  /** Script errors, console errors and breaches of the content security policy. */
  readonly problems: string[] = [];
  /** Chromium logs each failed call as an error. A test names those that it causes. */
  readonly expectedFailures = new Set<string>();

  constructor(
    readonly page: Page,
    private readonly origin: string,
  ) {
    page.on('pageerror', (error) => this.problems.push(error.message));
    page.on('console', (message) => {
      const [text, { url }] = [message.text(), message.location()];
      // The simulator's sign-in page is not ours to judge.
      if (message.type() !== 'error' || (url && !url.startsWith(origin))) return;
      if (![...this.expectedFailures].some((failure) => text.includes(failure))) {
        this.problems.push(`${text} ${url}`);
      }
    });
  }

  async go(path: string) {
    await this.page.goto(new URL(path, this.origin).href);
    await this.loaded();
  }

  async loaded() {
    await this.page.getByRole('heading', { level: 1 }).waitFor();
    await this.page.getByLabel('Loading', { exact: true }).first().waitFor({ state: 'detached' });
  }

  get dialog() {
    return this.page.getByRole('dialog');
  }

  button(name: string, within: Page | Locator = this.page) {
    return within.getByRole('button', { name, exact: true });
  }

  link(name: string | RegExp) {
    return this.page.getByRole('link', { name }).first();
  }

  region(name: string) {
    return this.page.getByRole('region', { name, exact: true });
  }

  /** Waits until the words are on screen. */
  sees(words: string | RegExp, within: Page | Locator = this.page) {
    return within.getByText(words).filter({ visible: true }).first().waitFor();
  }

  /** Presses a button, fills in the dialog that opens, and submits it. */
  async submit(opener: string, fields: Record<string, string> = {}) {
    await this.button(opener).click();
    for (const [label, value] of Object.entries(fields)) {
      const field = this.dialog.getByLabel(label, { exact: true });
      if (await field.evaluate(({ tagName }) => tagName === 'SELECT'))
        await field.selectOption(value);
      else await field.fill(value);
    }
    await this.dialog.locator('[type=submit]').click();
  }

  async download(link: string) {
    const [download] = await Promise.all([
      this.page.waitForEvent('download'),
      this.link(link).click(),
    ]);
    return readFile(await download.path(), 'utf8');
  }

  /** What axe finds serious or critical, in light and in dark. */
  async violations() {
    const { page } = this;
    // The debugger's own scripts are not subject to the page's policy, which so stays on.
    if (!(await page.evaluate(`'axe' in window`))) await page.evaluate(await axeSource);
    const found = [];
    // Only contrast can differ in the dark.
    for (const [colorScheme, runOnly] of [['light'], ['dark', ['color-contrast']]] as const) {
      await page.emulateMedia({ colorScheme });
      const options = JSON.stringify({ runOnly, resultTypes: ['violations'], preload: false });
      const violations = await page.evaluate<AxeResults['violations']>(
        `axe.run(${options}).then(({ violations }) => violations)`,
      );
      for (const { id, impact, nodes } of violations) {
        if (impact === 'serious' || impact === 'critical')
          found.push(`${id} (${colorScheme}): ${nodes[0]?.html.slice(0, 200)}`);
      }
    }
    await page.emulateMedia({ colorScheme: 'light' });
    return found;
  }
}

/** Fails any test during which a tab met a problem. */
export function useConsole(system: System) {
  let browser: Browser;
  const tabs: Tab[] = [];
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());
  afterEach(async () => {
    const used = tabs.splice(0);
    const problems = used.flatMap((tab) => tab.problems);
    await Promise.all(used.map(({ page }) => page.context().close()));
    system.sim.faults.clear();
    expect(problems).toEqual([]);
  });

  async function signedOut(options: BrowserContextOptions = {}) {
    const context = await browser.newContext({
      timezoneId: 'UTC',
      reducedMotion: 'reduce',
      ...options,
    });
    context.setDefaultTimeout(60_000);
    // A script that probes for eval and catches the refusal logs nothing by itself.
    await context.addInitScript(
      `addEventListener('securitypolicyviolation', (event) => console.error('CSP', event.blockedURI))`,
    );
    const tab = new Tab(await context.newPage(), system.stack.apiUrl);
    tabs.push(tab);
    return tab;
  }

  async function open({ email }: { email: string }, path = '/', options?: BrowserContextOptions) {
    const tab = await signedOut(options);
    await tab.page.request.get(await system.stack.signInLink(email));
    await tab.go(path);
    return tab;
  }

  return { system, signedOut, open };
}

export type Console = ReturnType<typeof useConsole>;
