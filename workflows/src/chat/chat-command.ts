import type { Understanding } from '@rookery/activities';
import type { Line, Mention } from '@rookery/schemas';
import { upsertSearchAttributes } from '@temporalio/workflow';
import { obeyAnalyticsOrder } from '../analytics/activities';
import { obeyBacklogOrder } from '../backlog/commands';
import { directTask, stopTask } from '../coding/commands';
import { setbackFrom } from '../failures';
import { directFleet } from '../fleet/commands';
import { cancelRequest, describeRequests, openRequests } from '../membership/commands';
import { directPlans } from '../plans/commands';
import { STATE } from '../search-attributes';
import { composeHelp, reply, understand } from './activities';

/** One message to the bot, and its one reply. The reply is also the result, for outgoing webhooks. */
export async function chatCommand(mention: Mention): Promise<Line[]> {
  const answer = await understand(mention)
    .then((command) => obey(mention, command))
    .catch((error: unknown): Line[] => [[`I could not do that. ${setbackFrom(error).message}`]]);

  const { key, place } = mention;
  if (answer.length > 0 && !place.responseOnly) await reply({ key, place }, answer);
  upsertSearchAttributes([{ key: STATE, value: 'answered' }]);
  return answer;
}

async function obey(mention: Mention, command: Understanding): Promise<Line[]> {
  const { body, ...envelope } = mention;
  switch (command.intent) {
    case 'add':
    case 'remove':
      return (await openRequests(envelope, command)).lines;
    case 'status':
      return describeRequests(envelope, command);
    case 'cancel':
      return cancelRequest(envelope, command.number);
    case 'unclear':
      return [[command.question]];
    case 'code':
      return directTask(envelope, command.task);
    case 'plans':
      return directPlans(envelope, command.order);
    case 'stop':
      return stopTask(envelope);
    case 'fleet':
      return (await directFleet(envelope, command.command)).lines;
    case 'analytics':
      return obeyAnalyticsOrder(envelope, command.order);
    case 'backlog':
      return (await obeyBacklogOrder(envelope, command.order)).lines;
    case 'none':
      return [];
    case 'help':
      return composeHelp(mention);
  }
}
