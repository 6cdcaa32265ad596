import type { Answer, BacklogOrder, Envelope } from '@rookery/schemas';
import { directBacklog } from './activities';
import { wakeKeeper } from './signals';

export async function obeyBacklogOrder(from: Envelope, order: BacklogOrder): Promise<Answer> {
  const answer = await directBacklog(from, order);
  if (!answer.refusal && order.action !== 'status') await wakeKeeper();
  return answer;
}
