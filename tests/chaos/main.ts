// Whether anything is lost or done twice while processes die and outside calls fail.
import { startSimulator } from '@rookery/simulator';
import { Command, InvalidArgumentError } from 'commander';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { constants, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Cluster } from './cluster/cluster';
import { resultText } from './print';
import { passed } from './result';
import { Run } from './run';

const wholeNumber = (least: number, most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
};

const { seed, requests, json } = new Command('npm run chaos --')
  .description('Run Rookery under faults, and check that each effect happens once.')
  .option('--seed <number>', 'decides the requests and the faults', wholeNumber(0, 2 ** 32), 1)
  .option(
    '--requests <number>',
    'approvals, coding tasks and reports in all',
    wholeNumber(10, 10_000),
    1000,
  )
  .option('--json', 'print one JSON document and nothing else')
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse()
  .opts<{ seed: number; requests: number; json?: true }>();

// Repeats are ignored: one Ctrl+C arrives from the terminal and again from the launcher.
const interrupted = new Promise<number>((end) => {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => end(128 + constants.signals[signal]));
});

const simulator = await startSimulator();
const dataDir = await mkdtemp(join(tmpdir(), 'rookery-chaos-'));
// The launcher runs programs from the checkout's root.
const cluster = new Cluster(dataDir, resolve('dist'), simulator);
const run = new Run(simulator, cluster, { seed, requests, say: console.error });

const ending = await Promise.race([run.carryOut(), interrupted]).catch((error: Error) => error);
await cluster.stop();
await simulator.close();

if (typeof ending === 'number') await exit(ending);
else if (ending instanceof Error) {
  console.error(ending.message);
  await exit(1);
} else {
  const { result, cases } = ending;
  const status = passed(result) ? 0 : 1;
  const evidence = cases.filter(({ findings, finished }) => findings.length > 0 || !finished);
  await writeFile(join(dataDir, 'evidence.json'), JSON.stringify(evidence, null, 2));
  if (status) result.logs = dataDir;
  const text = json ? JSON.stringify(result, null, 2) : resultText(result);
  await new Promise((written) => process.stdout.write(`${text}\n`, written));
  await exit(status);
}

/** At once, since the people of an unfinished request would wait for ever. */
async function exit(status: number): Promise<never> {
  if (status === 1) console.error(`The logs and the data are kept in ${dataDir}`);
  else await rm(dataDir, { recursive: true, force: true, maxRetries: 5 });
  process.exit(status);
}
