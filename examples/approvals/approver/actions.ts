import assert from 'node:assert/strict';
import { close, messages, pane, type Person, REASON } from '../playground';

export async function openSlack(me: Person): Promise<void> {
  await me.page.goto('/');
  await pane(me, 'Slack')
    .getByLabel('Acting as')
    .selectOption({ label: `${me.name} (approver)` });
}

export function readItsCard({ own, shared }: Person): void {
  const oldest = shared.requests.find(({ outcome }) => !outcome);
  assert.ok(oldest);
  own.request = oldest;
}

export async function approve(me: Person): Promise<void> {
  await messages(me, 'Slack').getByRole('button', { name: 'Approve' }).click();
  await me.page.getByRole('dialog').getByRole('button', { name: 'Approve' }).click();
  close(me, 'Approved');
}

export async function reject(me: Person): Promise<void> {
  await messages(me, 'Slack').getByRole('button', { name: 'Reject' }).click();
  const dialog = me.page.getByRole('dialog');
  await dialog.getByRole('textbox').fill(REASON);
  await dialog.getByRole('button', { name: 'Reject' }).click();
  close(me, 'Rejected');
}

export function lookAgain(): void {
  // The card changes by itself.
}
