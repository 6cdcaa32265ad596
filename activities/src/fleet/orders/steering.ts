import { memberOf, nameOf, outcomeText } from '@rookery/rules';
import type { AttentionOutcome, FleetCommandOf } from '@rookery/schemas';
import { retire } from '../waiting';
import { agentNamed, anyAgentNamed, type Order, type Receipt, Refused } from './order';
import { freeName } from './starting';

const STATES = { allow: 'allowed', deny: 'denied', answer: 'answered' } as const;

export async function message(
  { fleet, envelope, by, redact }: Order,
  { name, text }: FleetCommandOf<'message'>,
): Promise<Receipt> {
  const vitals = await anyAgentNamed(fleet, name);
  const { task, agent } = vitals;
  if (task.commission?.job === 'backlog' && task.commission.blueprint === 'scan')
    throw new Refused(`${nameOf(vitals)} is scanning a repository, and reads no messages.`);
  const told = { key: envelope.key, text: `## Message from ${by.name}\n\n${redact(text)}` };
  if (!(await fleet.tasks.leaveIfRunning(task, told)))
    throw new Refused(`${nameOf(vitals)} has ended. Restart it first.`);
  const when = agent?.suspended ? 'once it is resumed' : 'at its next step';
  return { result: `${nameOf(vitals)} reads it ${when}.`, task: task.number, wake: agent?.task };
}

export async function suspend(
  { fleet }: Order,
  name: string,
  suspended: boolean,
): Promise<Receipt> {
  const { agent, task } = await agentNamed(fleet, name);
  if (task.state !== 'running') throw new Refused(`${agent.name} has ended.`);
  await fleet.agents.update(task.number, { suspended });
  const crew = await fleet.crews.on(task.repository);
  const claims =
    crew && memberOf(crew, task.number)?.holds.length
      ? ' It keeps its claims, so any agent that needs those files waits too.'
      : '';
  const result = suspended
    ? `${agent.name} is suspended. A call that is running still finishes.${claims}`
    : `${agent.name} goes on.`;
  return { result, task: task.number, wake: task.number };
}

export async function rename(
  order: Order,
  { name, to }: FleetCommandOf<'rename'>,
): Promise<Receipt> {
  const { agent } = await agentNamed(order.fleet, name);
  const chosen = await freeName(order, to, agent.number);
  await order.fleet.agents.update(agent.task, { name: chosen });
  return { result: `${agent.name} is now called ${chosen}.`, task: agent.task };
}

export async function kill({ fleet, by }: Order, name: string): Promise<Receipt> {
  const vitals = await anyAgentNamed(fleet, name);
  const { task, agent } = vitals;
  if (task.state !== 'running') throw new Refused(`${nameOf(vitals)} has ended already.`);
  // Not left to its workflow, which may be the very thing that is wrong with it.
  if (agent) {
    await fleet.tasks.conclude(
      task.number,
      { ending: 'cancelled', note: `Killed by ${by.name}.` },
      false,
    );
    await retire(fleet, task);
  }
  return { result: `${nameOf(vitals)} has been killed.`, task: task.number, stop: task.number };
}

export async function purge({ fleet }: Order, name: string): Promise<Receipt> {
  const { agent, task } = await agentNamed(fleet, name);
  if (task.state === 'running') throw new Refused(`${agent.name} is running. Kill it first.`);
  await retire(fleet, task);
  await fleet.agents.purge(agent);
  return { result: `${agent.name} has been purged.`, task: task.number };
}

/** The first valid answer wins. */
export async function answer(
  { fleet, by, redact }: Order,
  { action, number, text = '' }: FleetCommandOf<keyof typeof STATES>,
): Promise<Receipt> {
  const note = redact(text).trim() || undefined;
  const outcome: AttentionOutcome = { state: STATES[action], by: by.name, note };
  const asked = await fleet.attention.update(number, (attention) => {
    const isQuestion = attention.kind === 'question';
    if (attention.outcome) throw new Refused(`That is settled. ${outcomeText(attention)}`);
    if (isQuestion && (action !== 'answer' || !note))
      throw new Refused('That is a question, and needs an answer in words.');
    if (!isQuestion && action === 'answer')
      throw new Refused('That is a request to run a command: allow it or deny it.');
    return { outcome };
  });
  if (!asked) throw new Refused(`No request has the number ${number}.`);
  const result = `Request ${number}, from ${asked.agentName}, is ${outcome.state}.`;
  return { result, task: asked.task, wake: asked.task };
}
