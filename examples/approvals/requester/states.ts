import { membership, messages, type Person, REASON, seeOutcome } from '../playground';

export async function waiting(me: Person): Promise<void> {
  const { change, colleague } = me.own.request;
  await messages(me, 'Teams')
    .filter({ hasText: `to ${change}` })
    .filter({ hasText: colleague })
    .waitFor();
}

export async function approved(me: Person): Promise<void> {
  const isAdded = me.own.request.change === 'add';
  await seeOutcome(me, 'Teams', isAdded ? ' Added to Engineering' : ' Removed from Engineering');
  await seeMembership(me, isAdded);
}

export async function rejected(me: Person): Promise<void> {
  await seeOutcome(me, 'Teams', ` Reason: ${REASON}`);
  await seeMembership(me, me.own.request.change === 'remove');
}

export async function cancelled(me: Person): Promise<void> {
  await seeOutcome(me, 'Teams');
  await seeMembership(me, me.own.request.change === 'remove');
}

function seeMembership(me: Person, isMember: boolean): Promise<void> {
  return membership(me).waitFor({ state: isMember ? 'visible' : 'hidden' });
}
