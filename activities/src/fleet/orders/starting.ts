import { threadKey } from '@rookery/connectors/chat';
import {
  givenName,
  join,
  listOf,
  nameFault,
  plainName,
  repositoriesMeant,
  repositoryPath,
  withChoice,
} from '@rookery/rules';
import { digest } from '@rookery/runtime';
import {
  agentMismatch,
  type CodingTask,
  type FleetAgent,
  type FleetCommandOf,
  type Repository,
  type TaskFacts,
} from '@rookery/schemas';
import { unlandedFiles } from '../branch';
import { retire } from '../waiting';
import { agentNamed, type Order, type Receipt, Refused, repositoryNamed } from './order';

export async function create(order: Order, command: FleetCommandOf<'create'>): Promise<Receipt> {
  const { fleet, envelope, by, redact } = order;
  const { key, place } = envelope;
  const repository = withChoice(repositoryFor(order, command), command);
  const directory = directoryOf(command.directory);
  const chosen = command.name && (await freeName(order, command.name));

  // With its thread's key, replies there steer it. A thread has room for only one.
  const origin = place.platform === 'console' ? undefined : place;
  const hasThread = origin && !(await fleet.tasks.latestInThread(threadKey(origin)));
  const task = await begin(order, hasThread ? threadKey(origin) : `fleet:${key}`, {
    text: redact(command.text),
    requester: by,
    origin,
    repository,
  });
  const { number } = task;
  const [name, { mode }] = [chosen || givenName(number), command];
  const details = { mode, directory, moves: 0, tasks: [number], earlierSteps: 0 };
  await fleet.agents.add({ number, name, task: number, ...details });
  await joinCrew(order, number, task);
  const result = `${name} has started in ${placeText(repository, directory)}, as task #${number}.`;
  return { result, task: number, start: number };
}

/** A new conversation and a new budget, on the files as they were. */
export async function restart(order: Order, name: string): Promise<Receipt> {
  const { agent, task } = await agentNamed(order.fleet, name);
  const next = await succeed(order, agent, task, currentSettings(order, task), 'Restarted');
  const files = await unlandedFiles(order.fleet, task);
  if (files) {
    await order.fleet.tasks.update(next.number, () => ({ plan: task.plan }));
    await order.fleet.transcripts.saveCheckpoint(next.number, files);
  }
  await order.fleet.agents.bequeath(task.number, next.number, { conversation: false });
  return succession(task, next, `${agent.name} has started again, as task #${next.number}.`);
}

export async function move(order: Order, command: FleetCommandOf<'move'>): Promise<Receipt> {
  const { fleet } = order;
  const { agent, task } = await agentNamed(fleet, command.name);
  if (task.state !== 'running') throw new Refused(`${agent.name} has ended. Restart it first.`);
  const target = repositoryNamed(order, command.repository ?? task.repository.name);
  const change = { directory: directoryOf(command.directory), moves: agent.moves + 1 };
  const result = `${agent.name} now works in ${placeText(target, change.directory)}.`;
  if (isSame(target, task.repository)) {
    await fleet.agents.update(task.number, change);
    return { result, task: task.number };
  }

  if (await unlandedFiles(fleet, task))
    throw new Refused(
      `${agent.name} has edits in ${task.repository.name} that are not committed yet. Move it once its turn has ended.`,
    );
  const next = await succeed(order, agent, task, withChoice(target, task.repository), 'Moved');
  await fleet.agents.bequeath(task.number, next.number, { conversation: true });
  const earlierSteps = Math.max(agent.earlierSteps, ...task.steps.map(({ key }) => parseInt(key)));
  await fleet.agents.update(next.number, {
    ...change,
    earlierSteps,
    startsIdle: agent.waitsFor === 'message',
    suspended: agent.suspended,
  });
  return succession(task, next, result);
}

export async function freeName({ fleet }: Order, typed: string, agent?: number): Promise<string> {
  const name = plainName(typed);
  const fault = nameFault(name, agent);
  if (fault) throw new Refused(fault);
  const bearer = await fleet.agents.named(name);
  if (bearer && bearer.number !== agent)
    throw new Refused(`There is an agent called ${name} already.`);
  return name;
}

/** Ends the agent's task, and has it go on as a new one. */
async function succeed(
  order: Order,
  agent: FleetAgent,
  task: CodingTask,
  repository: Repository,
  verb: string,
): Promise<CodingTask> {
  const { fleet, by } = order;
  const { text, requester, origin } = task;
  await fleet.tasks.conclude(
    task.number,
    { ending: 'cancelled', note: `${verb} by ${by.name}.` },
    false,
  );
  const next = await begin(order, task.threadKey, { text, requester, origin, repository });
  await fleet.agents.update(task.number, {
    task: next.number,
    tasks: [...agent.tasks, next.number],
    earlierSteps: 0,
    startsIdle: undefined,
    suspended: undefined,
    waitsFor: undefined,
    parked: undefined,
  });
  await joinCrew(order, agent.number, next);
  await retire(fleet, task);
  return next;
}

function succession(before: CodingTask, { number }: CodingTask, result: string): Receipt {
  const stop = before.state === 'running' ? before.number : undefined;
  return { result, task: number, start: number, stop };
}

async function begin(
  { fleet, fleetPolicy: { maxAgents }, policy, envelope }: Order,
  thread: string,
  facts: Omit<TaskFacts, 'createdAt'>,
): Promise<CodingTask> {
  const mismatch = agentMismatch(policy, facts.repository);
  if (mismatch) throw new Refused(mismatch);
  if ((await fleet.roll.runningInFleet()) >= maxAgents)
    throw new Refused(
      `The fleet is at its limit of ${maxAgents}. Kill an agent, or raise fleet.maxAgents.`,
    );
  const { task, steered } = await fleet.tasks.submit({
    key: envelope.key,
    threadKey: thread,
    facts: {
      ...facts,
      commission: { job: 'fleet', blueprint: 'fleet', steps: [] },
      createdAt: Date.now(),
    },
  });
  if (steered) throw new Refused(`Task #${task.number} is running in that agent's thread.`);
  return task;
}

async function joinCrew({ fleet, policy }: Order, agent: number, task: CodingTask): Promise<void> {
  const { number, repository, createdAt } = task;
  const branch = `${policy.branch.prefix}/fleet-${number}-${digest(task.threadKey, String(createdAt)).slice(0, 4)}`;
  const founded = { repositoryName: repository.name, branch, members: [], landings: [], board: [] };
  await fleet.crews.update(repository, (crew) => join(crew, agent, number), founded);
}

function repositoryFor(order: Order, { repository, text }: FleetCommandOf<'create'>): Repository {
  if (repository) return repositoryNamed(order, repository);
  const meant = repositoriesMeant(order.repositories, text, order.envelope.place);
  if (meant[0] && meant.length === 1) return meant[0];
  const names = listOf(meant.slice(0, 10).map(({ name }) => name));
  throw new Refused(
    meant.length > 0
      ? `Which repository? Name one, such as ${names}.`
      : 'No repository is open to tasks yet.',
  );
}

function currentSettings({ repositories }: Order, { repository }: CodingTask): Repository {
  const current = repositories.find((each) => isSame(each, repository));
  if (current) return withChoice(current, repository);
  throw new Refused(`${repository.name} is no longer open to tasks.`);
}

function isSame(one: Repository, other: Repository): boolean {
  return one.github === other.github && one.remote === other.remote;
}

function directoryOf(typed = ''): string {
  const directory = typed.length <= 200 ? repositoryPath(typed) : undefined;
  if (directory !== undefined) return directory;
  throw new Refused('A directory is a path inside the repository, such as src/auth.');
}

function placeText({ name }: Repository, directory: string): string {
  return directory ? `${name}/${directory}` : name;
}
