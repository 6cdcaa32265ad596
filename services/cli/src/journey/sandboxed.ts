// The program that walks a journey in a sandbox. It is built into one file that needs only Node.
import { stepsText, verdictText } from '@rookery/rules/journeys';
import type { SandboxedRun } from '@rookery/schemas';
import { complain, holdExit } from './exit';
import { loadJourney } from './load-journey';
import { runJourney } from './run-journey';

async function run({ file, seed, playwright }: SandboxedRun): Promise<number> {
  const journey = await loadJourney(file, {}, seed);
  const quietly = { log: () => undefined, isInterrupted: () => false };
  const record = await runJourney(journey, { ...quietly, playwright });
  const failed = record.failures.length > 0;
  const told = [...journey.warnings, failed && stepsText(record.steps), verdictText(record)];
  console.log(told.filter(Boolean).join('\n\n'));
  return failed ? 1 : 0;
}

const exit = holdExit();
await exit(await run(JSON.parse(process.argv[2] ?? '')).catch(complain));
