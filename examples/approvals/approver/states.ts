import assert from 'node:assert/strict';
import { messages, type Person, seeOutcome } from '../playground';

export async function reading(me: Person): Promise<void> {
  const card = messages(me, 'Slack').filter({ hasText: me.own.request.colleague });
  await card.getByRole('button', { name: 'Approve' }).waitFor();
}

export async function cardClosed(me: Person): Promise<void> {
  await seeOutcome(me, 'Slack');
  assert.deepEqual(await messages(me, 'Slack').getByRole('button').allInnerTexts(), []);
}
