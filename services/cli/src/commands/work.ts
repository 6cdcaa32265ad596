import type { Checkout } from '@rookery/connectors/git';
import { nextStepOf, problemText, STOPS, tallyOf, tallyText } from '@rookery/rules/plans';
import { type Environment, InputError, type Runtime } from '@rookery/runtime';
import type { Plan, PlanRun, RunEnding } from '@rookery/schemas';
import type { Store } from '@rookery/store';
import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { showProgress } from '../progress';
import { oneLine, printJson } from '../remote/terminal';
import { checkoutQueue, chooseDataDir, withStore } from '../stack/connection';
import { keepRookery } from '../stack/keeper';
import { chooseRepository, codingOf, type RepositoryOptions } from '../task/choose-repository';
import { describeCheckout, requesterAt } from '../task/local-repository';
import { Follower, type RunView } from '../work/follow';
import { plainScreen } from '../work/plain';
import { excludesFileOf, inspect, openCheckout, stackWarnings } from '../work/preflight';
import type { Screen } from '../work/screen';
import { attach } from '../work/session';
import { summaryJson, summaryText } from '../work/summary';

/** In git's folder. It names the data folder of a run whose end nobody has seen yet. */
const UNSEEN_RUN = 'rookery-run';

const HOW_TO_BEGIN = `Write one in .rookery/plan_1.md, like this:

  ### TASK-001: Reject empty invoices
  - [ ] An empty invoice gives 400`;

type Options = RepositoryOptions & {
  count?: number;
  attach?: boolean;
  plain?: boolean;
  json?: boolean;
  dataDir?: string;
  config?: string;
};

interface Scene {
  checkout: Checkout;
  dataDir: string;
  options: Options;
  screen: Screen;
  store: Store;
  runtime: Runtime;
  environment: Environment;
}

export async function work(given: Options): Promise<void> {
  const checkout = await openCheckout();
  const options = {
    ...given,
    dataDir: given.dataDir && resolve(given.dataDir),
    config: given.config && resolve(given.config),
  };
  // Its rookery.yaml and .env count, from whichever of its folders this is run.
  process.chdir(checkout.files.root);
  const unseen = (await checkout.notes.read(UNSEEN_RUN, 4096))?.toString();
  const dataDir = chooseDataDir(options.dataDir ?? (unseen || undefined));
  // What can be refused, or needs no work, is seen to before any server starts.
  if (!unseen && !options.attach) {
    await describeCheckout(checkout.files.root);
    if (hasNothingToDo(await inspect(checkout, dataDir), options)) return;
  }

  const kept = await keepRookery({ dataDir, config: options.config });
  const screen = await screenFor(options);
  const { environment } = kept;
  await withStore(environment, async (store, runtime) => {
    try {
      const scene = { checkout, dataDir, options, screen, store, runtime, environment };
      const run = await runToShow(scene, Boolean(unseen));
      if (!run) return;
      const view = await (run.state === 'running'
        ? attach(store, runtime, run, screen)
        : new Follower(store, run.number).look());
      await report(scene, view);
    } finally {
      await kept.release(store);
    }
  });
}

async function runToShow(scene: Scene, isUnseen: boolean): Promise<PlanRun | undefined> {
  const { checkout, dataDir, options, store } = scene;
  const place = { root: checkout.files.root, queue: await checkoutQueue(dataDir) };
  const latest = await store.planRuns.latestFor({ checkout: place });
  if (latest?.state === 'running') {
    showProgress(`Attaching to plan run #${latest.number}, which keeps its own settings.`);
    return latest;
  }
  if (options.attach && !latest) throw new InputError('This checkout has had no plan run.');
  if (options.attach) return latest;
  if (latest && isUnseen)
    console.error(`${summaryText(await new Follower(store, latest.number).look())}\n`);
  await checkout.notes.write(UNSEEN_RUN, '');
  return begin(scene, place);
}

async function begin(
  { checkout, dataDir, options, screen, store, runtime, environment }: Scene,
  { root, queue }: { root: string; queue: string },
): Promise<PlanRun | undefined> {
  const plans = await inspect(checkout, dataDir);
  const next = nextStepOf(plans);
  if (hasNothingToDo(plans, options) || 'reason' in next) return undefined;

  // The policy's commands for it apply, if it has any. The commits go to the checkout all the same.
  const found = await chooseRepository(codingOf(runtime.policy), '', { ...options, repo: root });
  const repository = { ...found, github: undefined, remote: root };
  const { count } = options;
  const goesAhead = await screen.announce({
    repository,
    first: `${next.id}: ${next.title}`,
    tasks: Math.min(tallyOf(plans).pending, count ?? Infinity),
    warnings: [
      ...stackWarnings(environment, options.config),
      ...(repository.test ? [] : ['No tests will run. Name a command with --test.']),
      ...plans.flatMap(({ problems }) => problems.map(problemText)),
    ],
  });
  if (!goesAhead) {
    console.error('Called off. Nothing was started.');
    process.exitCode = 1;
    return undefined;
  }

  await checkout.notes.write(UNSEEN_RUN, dataDir);
  const key = `plans:${randomUUID()}`;
  const { run } = await store.planRuns.open(key, key, {
    requester: await requesterAt(root),
    repository,
    count,
    checkout: { root, queue, excludesFile: await excludesFileOf(root) },
    createdAt: Date.now(),
  });
  return run;
}

/** Says so, if it has. */
function hasNothingToDo(plans: Plan[], { json }: Options): boolean {
  const next = nextStepOf(plans);
  if (!('reason' in next)) return false;
  const { reason, note }: RunEnding = next;
  const problems = plans.flatMap((plan) => plan.problems.map(problemText));
  for (const problem of problems) if (problem !== note) console.error(oneLine(problem));
  if (reason === 'plan-problem') throw new InputError(oneLine(note ?? ''));
  if (json)
    printJson({ run: null, ok: true, reason, note: note ?? null, iterations: [], problems });
  else console.log(note ?? `${STOPS[reason].label}: ${tallyText(tallyOf(plans))}.`);
  if (!json && plans.length === 0) console.log(`\n${HOW_TO_BEGIN}`);
  return true;
}

async function screenFor({ json, plain }: Options): Promise<Screen> {
  const isTerminal = process.stdin.isTTY && process.stdout.isTTY && process.env.TERM !== 'dumb';
  if (json || plain || !isTerminal) return plainScreen(json ? console.error : console.log);
  process.env.NODE_ENV = 'production'; // React's other build keeps a record of every frame.
  return (await import('../work/view/ink-screen')).inkScreen;
}

async function report({ checkout, options }: Scene, view: RunView): Promise<void> {
  const { state } = view.run;
  if (options.json) printJson(summaryJson(view));
  else console.log(summaryText(view));
  if (state === 'running') return;
  await checkout.notes.write(UNSEEN_RUN, '');
  process.exitCode = STOPS[state].ok ? 0 : 1;
}
