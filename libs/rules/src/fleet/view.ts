import type { Crew, Vitals, AgentWait } from '@rookery/schemas';
import type { AgentView } from '@rookery/schemas/api';
import { holdersOf, memberOf } from './claims';
import { healthOf, type HealthLimits } from './health';
import { givenName } from './names';

const STATUSES: Record<AgentWait, AgentView['status']> = {
  resume: 'suspended',
  answer: 'asking',
  files: 'blocked',
  message: 'idle',
};

export function nameOf({ agent, task }: Pick<Vitals, 'agent' | 'task'>): string {
  return agent?.name ?? givenName(task.number);
}

export function somePaths(paths: string[], most = 5): string {
  const more = paths.length > most ? ` and ${paths.length - most} more` : '';
  return paths.slice(0, most).join(', ') + more;
}

/** The fleet as chat, the console and the command line all show it. */
export function agentViews(all: Vitals[], crews: Crew[], limits: HealthLimits): AgentView[] {
  const asHolder = new Map(
    all.map((each) => [
      each.task.number,
      nameOf(each) + (each.agent?.suspended ? ' (suspended)' : ''),
    ]),
  );
  return all.map((vitals): AgentView => {
    const { task, agent } = vitals;
    const crew = crews.find((each) => memberOf(each, task.number));
    const { holds = [], wants = [] } = (crew && memberOf(crew, task.number)) ?? {};
    const holders = crew ? holdersOf(crew, task.number, wants) : [];
    const heldBy = holders.map((holder) => asHolder.get(holder.task)).join(' and ');
    const wait = agent?.suspended ? 'resume' : agent?.waitsFor;
    const status = task.state === 'running' ? (wait ? STATUSES[wait] : 'working') : 'ended';
    const details: Record<AgentView['status'], string> = {
      working: `Step: ${task.steps.at(-1)?.name ?? 'starting'}`,
      idle: 'Waits for a message',
      suspended: 'Waits to be resumed',
      asking: 'Waits for an answer',
      blocked: `Waits for ${somePaths(wants)}${heldBy && `, held by ${heldBy}`}`,
      ended: `Ended: ${task.state.replace('-', ' ')}`,
    };
    return {
      number: agent?.number ?? task.number,
      name: nameOf(vitals),
      task: task.number,
      job: task.commission?.job ?? 'coding',
      mode: agent?.mode ?? 'headless',
      repository: task.repository.name,
      directory: agent?.directory ?? '',
      text: task.text,
      status,
      health: healthOf(vitals, limits) ?? null,
      detail: details[status],
      claims: holds,
    };
  });
}
