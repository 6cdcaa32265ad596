import { findAgentProgram } from '@rookery/connectors/agent-programs';
import { InputError, messageOf } from '@rookery/runtime';
import type { AgentName } from '@rookery/schemas';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { playAnalytics } from '../demo/analytics';
import { playBacklog } from '../demo/backlog';
import { playCoding } from '../demo/coding';
import { playFleet } from '../demo/fleet';
import { demoJourneys, playJourneys } from '../demo/journeys';
import { playMembership } from '../demo/membership';
import { type JobReport, Narrator } from '../demo/narrator';
import { playPlans } from '../demo/plans';
import { interruption } from '../interruption';
import { Stack } from '../stack';

const JOBS: Record<string, (stack: Stack, narrator: Narrator) => Promise<void>> = {
  membership: playMembership,
  coding: playCoding,
  plans: playPlans,
  backlog: playBacklog,
  fleet: playFleet,
  analytics: playAnalytics,
  journeys: playJourneys,
};

export async function demo(options: { json?: boolean; agent?: AgentName }): Promise<void> {
  const { agent } = options;
  requireInstalled(agent);
  const print = options.json ? console.error : console.log;
  const interrupted = interruption().then(() =>
    Promise.reject(new Error('The demo was interrupted.')),
  );
  interrupted.catch(() => undefined); // It may come before anything is waiting for it.

  const dataDir = await mkdtemp(join(tmpdir(), 'rookery-demo-'));
  const jobs: Record<string, JobReport> = {};
  let stack: Stack | undefined;
  try {
    stack = await Stack.start({
      dataDir,
      distDir: import.meta.dirname,
      sampleAgent: agent,
      sampleExtras: { journeys: demoJourneys },
      onProgress: console.error,
    });
    print('Temporal and PostgreSQL are real. The outside services and the people are simulated.');
    for (const [name, play] of Object.entries(JOBS)) {
      const narrator = new Narrator(name, print);
      jobs[name] = await Promise.race([narrator.report(play(stack, narrator)), interrupted]);
    }
  } finally {
    await stack?.stop();
    await rm(dataDir, { recursive: true, force: true });
  }

  const ok = Object.values(jobs).every((job) => job.ok);
  if (options.json) console.log(JSON.stringify({ ok, jobs }, null, 2));
  else print(ok ? '\nEvery check held.' : '\nA check failed.');
  process.exitCode = ok ? 0 : 1;
}

function requireInstalled(agent: AgentName = 'built-in'): void {
  try {
    if (agent !== 'built-in') findAgentProgram(agent, process.env.PATH ?? '');
  } catch (error) {
    throw new InputError(messageOf(error));
  }
}
