import type { Browser } from '@rookery/connectors/browser';
import { type JourneyRecord, Mishap, runCommand, walk } from '@rookery/rules/journeys';
import { resolve } from 'node:path';
import { LiveStage, type Surroundings } from './live-stage';
import { flagName, type Journey } from './load-journey';

interface RunOptions extends Omit<Surroundings, 'browser'> {
  headed?: boolean;
  /** A file near which Rookery's own Playwright is installed. */
  playwright?: string;
}

export async function runJourney(journey: Journey, options: RunOptions): Promise<JourneyRecord> {
  const { name, file, flags, strategy, seed, roles, models } = journey;
  const browser = roles.some((role) => role.browser) ? await browserFor(file, options) : undefined;
  const stage = new LiveStage(journey, { ...options, browser });
  const began = stage.now();
  try {
    const walked = await walk(roles, journey, stage);
    if (walked.failures.length > 0) await stage.keepEvidence();
    await stage.close().catch((error: unknown) => {
      if (!(error instanceof Mishap)) throw error;
      walked.failures.push(error.failure);
    });
    const given = Object.entries({ ...flags, seed }).map(([key, value]) => [flagName(key), value]);
    return {
      ...{ ...walked, name, strategy, seed, models },
      durationMs: stage.now() - began,
      attachments: stage.attachments,
      repeat: runCommand(file, Object.fromEntries(given)),
    };
  } finally {
    await browser?.close();
  }
}

async function browserFor(
  file: string,
  { headed = false, playwright }: RunOptions,
): Promise<Browser> {
  const { launchBrowser } = await import('@rookery/connectors/browser');
  const playwrightNear = [resolve(file), playwright ?? import.meta.filename];
  return launchBrowser({ playwrightNear, headed, environment: process.env });
}
