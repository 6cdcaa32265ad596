import { basename } from 'node:path';
import type { Browser, Page } from 'playwright-core';

const SCREENSHOT_MS = 15_000;

export interface TabOptions {
  baseUrl: string | undefined;
  timeoutMs: number;
  traced: boolean;
}

/** A page with cookies and storage of its own. */
export interface Tab {
  page: Page;
  /** Writes `<stem>.png` and `<stem>.trace.zip`. Returns the names of those that it could. */
  keepEvidence(stem: string): Promise<string[]>;
  close(): Promise<void>;
}

export async function openTab(browser: Browser, options: TabOptions): Promise<Tab> {
  const context = await browser.newContext({ baseURL: options.baseUrl });
  context.setDefaultTimeout(options.timeoutMs);
  if (options.traced) await context.tracing.start({ snapshots: true });
  const page = await context.newPage();
  return {
    page,
    close: () => context.close(),
    async keepEvidence(stem) {
      const writers = {
        png: (path: string) => page.screenshot({ path, fullPage: true, timeout: SCREENSHOT_MS }),
        'trace.zip': (path: string) => context.tracing.stop({ path }),
      };
      const kept: string[] = [];
      for (const [ending, write] of Object.entries(writers)) {
        const path = `${stem}.${ending}`;
        // A page that has crashed gives no screenshot, and its trace is then all the more use.
        await write(path).then(
          () => kept.push(basename(path)),
          () => undefined,
        );
      }
      return kept;
    },
  };
}
