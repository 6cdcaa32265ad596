import { InputError, messageOf } from '@rookery/runtime/errors';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type { BrowserType } from 'playwright-core';
import { findProgram, isProgram } from '../sandbox/paths';
import { openTab, type Tab, type TabOptions } from './tab';

const PROGRAMS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const PACKAGES = ['playwright-core', 'playwright', '@playwright/test'];

export interface Browser {
  open(options: TabOptions): Promise<Tab>;
  close(): Promise<void>;
}

interface LaunchOptions {
  /** Files from which to look for Playwright, in this order. */
  playwrightNear: string[];
  headed: boolean;
  environment: Record<string, string | undefined>;
}

export async function launchBrowser(options: LaunchOptions): Promise<Browser> {
  const chromium = loadPlaywright(options.playwrightNear);
  const executablePath = findChromium(chromium, options.environment);
  const browser = await chromium
    .launch({
      executablePath,
      headless: !options.headed,
      // It puts a socket under TMPDIR, and dies if that makes a path of over 108 bytes.
      env: { ...options.environment, TMPDIR: '/tmp' },
      args: options.headed ? [] : ['--disable-gpu'],
      // The walk stops by itself, and writes its reports first.
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    })
    .catch((error: unknown) => {
      throw new InputError(`${executablePath} did not start: ${messageOf(error).slice(0, 2000)}`);
    });
  return { open: (tab) => openTab(browser, tab), close: () => browser.close() };
}

/** A project's own comes first: its `expect`, and the browser that it downloaded, suit that version. */
function loadPlaywright(near: string[]): BrowserType {
  for (const require of near.map((file) => createRequire(file))) {
    for (const name of PACKAGES) {
      try {
        return (require(name) as { chromium: BrowserType }).chromium;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
      }
    }
  }
  throw new InputError(
    "A browser actor needs Playwright. Add playwright-core to the project's packages.",
  );
}

function findChromium(
  chromium: BrowserType,
  { ROOKERY_BROWSER: chosen, PATH = '' }: LaunchOptions['environment'],
): string {
  const candidates = chosen
    ? [chosen.includes('/') ? resolve(chosen) : findProgram(chosen, PATH)]
    : [chromium.executablePath(), ...PROGRAMS.map((name) => findProgram(name, PATH))];
  const found = candidates.find((path) => path && isProgram(path));
  if (found) return found;
  throw new InputError(
    chosen
      ? `ROOKERY_BROWSER is ${chosen}, which is not a program.`
      : 'A browser actor needs Chromium or Chrome, and there is none. Put one on the PATH, name it in ROOKERY_BROWSER, or run: npx playwright-core install chromium',
  );
}
