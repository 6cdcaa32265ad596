import type { Acceptance } from '@rookery/activities';
import type { Answer, Order } from '@rookery/schemas';
import { upsertSearchAttributes } from '@temporalio/workflow';
import { changeChannel } from './analytics/activities';
import { obeyBacklogOrder } from './backlog/commands';
import { acceptStop, acceptTask } from './coding/activities';
import { follow } from './coding/commands';
import { setbackFrom } from './failures';
import { directFleet } from './fleet/commands';
import { openRequests, passOnClick } from './membership/commands';
import { STATE } from './search-attributes';

/** One call to the REST API, carried out by the code that carries out a chat message. */
export async function consoleOrder(order: Order): Promise<Answer> {
  const answer = await obey(order).catch((error: unknown): Answer => ({
    lines: [[setbackFrom(error).message]],
    refusal: 'failed',
  }));
  upsertSearchAttributes([{ key: STATE, value: answer.refusal ?? 'answered' }]);
  return answer;
}

async function obey({ instruction, ...order }: Order): Promise<Answer> {
  const envelope = { ...order, type: 'mention' } as const;
  switch (instruction.verb) {
    case 'ask':
      return openRequests(envelope, instruction.command);
    case 'backlog':
      return obeyBacklogOrder(envelope, instruction.order);
    case 'decide': {
      const { choice, note } = instruction;
      return passOnClick({ ...order, type: 'click', choice, note });
    }
    case 'code': {
      const { text, agent, model, repository: channel = '', thread = order.key } = instruction;
      const place = { ...order.place, channel, thread };
      return answerTo(await acceptTask({ ...envelope, place }, text, { agent, model }));
    }
    case 'stop': {
      const place = { ...order.place, thread: instruction.thread };
      return answerTo(await acceptStop({ ...envelope, place }));
    }
    case 'fleet':
      return directFleet(order, instruction.command);
    case 'enable':
    case 'disable':
      return changeChannel(envelope, instruction);
  }
}

async function answerTo(acceptance: Acceptance): Promise<Answer> {
  const refusal = 'answer' in acceptance ? acceptance.refusal : undefined;
  return { lines: await follow(acceptance), refusal };
}
