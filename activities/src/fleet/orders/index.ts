import { isConnectorError } from '@rookery/connectors/errors';
import { fetchPage } from '@rookery/connectors/pages';
import { agentViews, fleetLines, queueLines } from '@rookery/rules';
import type { Answer, Envelope, FleetCommand, Line, Requester } from '@rookery/schemas';
import { directorOf, knownRepositories, NOT_ALLOWED } from '../../coding/directing';
import { runOf, type TaskRun } from '../../coding/intake';
import type { FleetDependencies } from '../dependencies';
import { addContext, forget } from './context';
import { type Order, type Receipt, Refused } from './order';
import { create, move, restart } from './starting';
import { answer, kill, message, purge, rename, suspend } from './steering';

const MAX_TEXT_LENGTH = 20_000;
const NEED_REPOSITORIES = ['create', 'restart', 'move', 'note', 'page'];

/** The answer, and what must be done to workflows for it to be true. */
export interface FleetDecision extends Answer {
  start?: TaskRun;
  stop?: { stop: TaskRun; by: Requester };
  wake?: number;
}

export interface FleetOrderActivities {
  /** The one way in, for chat, the console and the command line. */
  decideFleetCommand(
    envelope: Pick<Envelope, 'key' | 'place' | 'sender'>,
    command: FleetCommand,
  ): Promise<FleetDecision>;
}

export function createFleetOrderActivities(dependencies: FleetDependencies): FleetOrderActivities {
  const { fleet, fleetPolicy, policy, tasks, redact } = dependencies;

  async function report(action: 'list' | 'queue'): Promise<Line[]> {
    if (action === 'queue') return queueLines(await fleet.attention.waiting());
    const limits = { fleet: fleetPolicy, coding: policy };
    return fleetLines(agentViews(await fleet.roll.all(), await fleet.crews.all(), limits));
  }

  return {
    async decideFleetCommand(envelope, command) {
      const by = await directorOf(dependencies, envelope);
      if (!by) return { lines: [[NOT_ALLOWED]], refusal: 'forbidden' };
      if (command.action === 'list' || command.action === 'queue')
        return { lines: await report(command.action) };
      const { action } = command;

      try {
        if ('text' in command && (command.text?.length ?? 0) > MAX_TEXT_LENGTH)
          throw new Refused(`A text can be at most ${MAX_TEXT_LENGTH} characters long.`);
        // Outside services are asked first, so that no lock is held while they answer.
        const repositories = NEED_REPOSITORIES.includes(action)
          ? await knownRepositories(dependencies)
          : [];
        const key = `fleet:${envelope.key}`;
        const isNewPage = command.action === 'page' && !(await fleet.audit.has(key));
        const page = isNewPage
          ? await fetchPage(command.content, fleetPolicy.pageHosts)
          : undefined;
        const actor = by.chat && { ...by.chat, email: by.email };
        const { result, start, stop, wake } = await fleet.once({ key, action, actor }, (inside) =>
          carryOut({ ...dependencies, fleet: inside, envelope, by, repositories }, command, page),
        );
        return {
          lines: [[result]],
          start: start ? runOf(await tasks.get(start)) : undefined,
          stop: stop ? { stop: runOf(await tasks.get(stop)), by } : undefined,
          wake,
        };
      } catch (error) {
        if (!(error instanceof Refused || isConnectorError(error, 'permanent'))) throw error;
        return { lines: [[redact(error.message)]], refusal: 'conflict' };
      }
    },
  };
}

function carryOut(
  order: Order,
  command: Exclude<FleetCommand, { action: 'list' | 'queue' }>,
  page: string | undefined,
): Promise<Receipt> {
  switch (command.action) {
    case 'create':
      return create(order, command);
    case 'message':
      return message(order, command);
    case 'suspend':
    case 'resume':
      return suspend(order, command.name, command.action === 'suspend');
    case 'rename':
      return rename(order, command);
    case 'restart':
      return restart(order, command.name);
    case 'move':
      return move(order, command);
    case 'kill':
      return kill(order, command.name);
    case 'purge':
      return purge(order, command.name);
    case 'allow':
    case 'deny':
    case 'answer':
      return answer(order, command);
    case 'note':
    case 'page':
      return addContext(order, command, page);
    case 'forget':
      return forget(order, command.number);
  }
}
