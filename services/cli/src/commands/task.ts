import { chooseBlueprint, redactSecrets } from '@rookery/rules';
import {
  createTemporalClient,
  InputError,
  loadPolicy,
  publicSummary,
  type Runtime,
  searchAttributes,
} from '@rookery/runtime';
import { policySchema, type Repository, TASK_QUEUE, taskWorkflowId } from '@rookery/schemas';
import type { Store } from '@rookery/store';
import type { codingTask } from '@rookery/workflows';
import { isGrpcDeadlineError } from '@temporalio/client';
import { randomUUID } from 'node:crypto';
import { interruption } from '../interruption';
import { ownPolicyPath } from '../policy-path';
import { chooseDataDir, withStore } from '../stack/connection';
import { withRookery } from '../stack/local';
import { samplePolicy } from '../stack/sample';
import { chooseRepository, codingOf, type RepositoryOptions } from '../task/choose-repository';
import { followTask, reportTask } from '../task/follow';
import { requesterAt } from '../task/local-repository';

const TIDYING_MS = 30_000;

type Options = RepositoryOptions & {
  dryRun?: boolean;
  json?: boolean;
  dataDir?: string;
  config?: string;
};

export async function task(words: string, options: Options): Promise<void> {
  const text = redactSecrets(words.trim());
  if (!text) throw new InputError('Say what the task is.');
  if (options.dryRun) return rehearse(text, options);

  await withRookery(
    { dataDir: chooseDataDir(options.dataDir), config: options.config, inProject: true },
    (environment) => withStore(environment, (store, runtime) => run(store, runtime, text, options)),
  );
}

async function run(
  store: Store,
  { policy, settings, keyring, redact }: Runtime,
  text: string,
  options: Options,
): Promise<void> {
  const repository = await chooseRepository(codingOf(policy), text, options);
  const requester = await requesterAt('.');
  const key = `cli:${randomUUID()}`;
  const facts = { text: redact(text), requester, repository, createdAt: Date.now() };
  const { number } = (await store.codingTasks.submit({ key, threadKey: key, facts })).task;

  const temporal = createTemporalClient(settings, keyring);
  try {
    const handle = await temporal.workflow.start<typeof codingTask>('codingTask', {
      workflowId: taskWorkflowId(number),
      taskQueue: TASK_QUEUE,
      args: [{ number }],
      staticSummary: publicSummary(`task ${number}, from the command line`),
      typedSearchAttributes: searchAttributes('coding', 'running', number),
    });
    console.error(`Task #${number} in ${repository.name}. Ctrl+C stops it.`);
    interruption()
      .then(() => handle.signal('stop', requester))
      .catch(() => process.exit(1));

    const ended = await followTask(store, number);
    // Its clean-up should finish before a stack of our own is stopped, but a tracker can take hours.
    await temporal
      .withDeadline(Date.now() + TIDYING_MS, () => handle.result())
      .catch((error: unknown) => {
        if (!isGrpcDeadlineError(error)) throw error;
        console.error('The task has ended. Rookery is still tidying up, whenever it is running.');
      });
    await reportTask(store, ended, options.json);
    process.exitCode = ended.state === 'success' || ended.state === 'nothing-changed' ? 0 : 1;
  } finally {
    await temporal.connection.close();
  }
}

/** Needs no stack, calls no model, and runs nothing. */
async function rehearse(text: string, options: Options): Promise<void> {
  const path = ownPolicyPath(options.config);
  const policy = codingOf(path ? await loadPolicy(path) : policySchema.parse(samplePolicy()));
  const repository = await chooseRepository(policy, text, options);
  const { blueprint, steps } = chooseBlueprint(text, policy.blueprints);
  const plan = {
    ...destination(repository),
    agent: repository.agent ?? 'built-in',
    model: repository.model ?? policy.model,
    blueprint,
    steps: steps.filter(({ when }) => !when).map(({ name }) => name),
    ciRounds: policy.ciRounds,
  };
  if (options.json) return console.log(JSON.stringify({ dryRun: true, ...plan }, null, 2));
  for (const [label, value] of Object.entries(plan))
    console.log(`${label.padEnd(12)}${[value].flat().join(', ') || 'none'}`);
}

function destination({
  name,
  github,
  remote,
  base,
  setup,
  lint,
  test,
  allowHosts,
}: Repository): object {
  const result = github ? `a pull request in ${github}` : `a new branch in ${remote}`;
  return {
    repository: name,
    base: base ?? 'the default branch',
    result,
    setup,
    lint,
    test,
    allowHosts,
  };
}
