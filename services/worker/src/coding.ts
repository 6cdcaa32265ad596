import {
  createAgents,
  createBacklogActivities,
  createBacklogBenchActivities,
  createBenchActivities,
  createCodingActivities,
  createDeskActivities,
  createPlanActivities,
  createScheduledActivities,
  createCrewBenchActivities,
  createFleetActivities,
  Host,
  MeteredModel,
  Sandboxes,
  Workbench,
} from '@rookery/activities';
import { AnthropicModel } from '@rookery/connectors/anthropic';
import { DaytonaMachines } from '@rookery/connectors/daytona';
import { ConnectorError } from '@rookery/connectors/errors';
import { Workspaces } from '@rookery/connectors/git';
import { GitHub } from '@rookery/connectors/github';
import { PlaneTracker } from '@rookery/connectors/plane';
import { createSandbox, RemoteSandboxes, type Sandbox } from '@rookery/connectors/sandbox';
import { redactSecrets } from '@rookery/rules';
import { holdsAnyOf, type Runtime, secretsIn } from '@rookery/runtime';
import { type CodingPolicy, sandboxesUsed, type Settings } from '@rookery/schemas';
import type { Store } from '@rookery/store';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import type { Commons } from './activities';

export interface CodingParts {
  lightActivities: object;
  benchActivities: object;
  host: Host;
}

export function wireCoding(
  {
    settings,
    policy: { coding: policy, backlog, journeys, fleet: fleetPolicy },
    redact: redactOwn,
    logger,
  }: Runtime,
  store: Store,
  commons: Commons,
): CodingParts | undefined {
  if (!policy || !settings.anthropic) return undefined;
  const { HOME, SSH_AUTH_SOCK, GIT_SSH_COMMAND, anthropic } = settings;
  const workDir = resolve(settings.ROOKERY_WORK_DIR ?? join(homedir(), '.cache/rookery/work'));
  const ssh = Object.entries({ HOME, SSH_AUTH_SOCK, GIT_SSH_COMMAND }).filter(
    (entry): entry is [string, string] => Boolean(entry[1]),
  );

  const base = {
    ...commons,
    policy,
    tasks: store.codingTasks,
    transcripts: store.transcripts,
    ledger: store.tokenLedger,
    github:
      settings.github &&
      new GitHub({
        apiUrl: settings.github.GITHUB_API_URL,
        serverUrl: settings.github.GITHUB_SERVER_URL,
        auth: settings.github.auth,
      }),
    tracker: policy.tracker && settings.plane && new PlaneTracker(settings.plane, policy.tracker),
    workspaces: new Workspaces(workDir, { sshEnvironment: Object.fromEntries(ssh) }),
    model: new MeteredModel(AnthropicModel.from(anthropic), store.tokenLedger, policy),
    redact: (text: string) => redactSecrets(redactOwn(text)),
    holdsOwnSecret: holdsAnyOf(secretsIn(settings)),
  };
  const usesDaytona = sandboxesUsed(policy).includes('daytona');
  const sandboxes = new Sandboxes(base, {
    local: localSandboxes(settings, workDir),
    remote:
      usesDaytona && settings.daytona
        ? new RemoteSandboxes('daytona', new DaytonaMachines(settings.daytona))
        : undefined,
    warn: (message, reason) => logger.warn({ reason }, message),
  });
  const dependencies = {
    ...base,
    sandboxes,
    workbench: new Workbench(base, sandboxes),
    agentNamed: createAgents(base, settings.PATH),
  };
  const forBacklog = backlog && {
    ...dependencies,
    backlog,
    store: store.backlog,
    publicUrl: settings.ROOKERY_PUBLIC_URL,
    clock: async () => Date.now(),
  };
  const host = new Host(dependencies, settings.ROOKERY_CODING_TASKS);
  const plans = { ...dependencies, runs: store.planRuns, memories: store.projectMemories };
  const forFleet = fleetPolicy && { ...dependencies, fleetPolicy, fleet: store.fleet };
  return {
    host,
    lightActivities: {
      ...createCodingActivities(dependencies),
      ...createPlanActivities(plans),
      ...(forFleet && createFleetActivities(forFleet)),
      ...(forBacklog && createBacklogActivities(forBacklog)),
    },
    benchActivities: {
      ...createBenchActivities(dependencies, host.activities),
      ...createDeskActivities(plans),
      ...createScheduledActivities({ ...dependencies, journeys, results: store.journeyResults }),
      ...(forFleet && createCrewBenchActivities(forFleet)),
      ...(forBacklog && createBacklogBenchActivities(forBacklog)),
    },
  };
}

/** Made on first use. One that cannot be made fails the task, saying what to install, and is tried again. */
function localSandboxes(
  { PATH, ROOKERY_CONFIG, ROOKERY_HIDDEN_PATHS }: Settings,
  workDir: string,
): (kind: CodingPolicy['sandbox']) => Promise<Sandbox> {
  const installation = resolve(import.meta.dirname, '..');
  const more = ROOKERY_HIDDEN_PATHS.split(delimiter).filter(Boolean);
  const hide = [workDir, installation, ROOKERY_CONFIG, '.env', ...more].map((path) =>
    resolve(path),
  );
  const made = new Map<string, Sandbox>();
  return async (kind) => {
    if (kind === 'daytona')
      throw new ConnectorError('operator', 'This worker is not set up for the sandbox daytona.');
    const sandbox = made.get(kind) ?? (await createSandbox({ kind, path: PATH, hide }));
    made.set(kind, sandbox);
    return sandbox;
  };
}
