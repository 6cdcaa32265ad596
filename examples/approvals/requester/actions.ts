import { close, membership, pane, type Person, type Request } from '../playground';

export async function openTeams(me: Person): Promise<void> {
  await me.page.goto('/');
  await pane(me, 'Teams').getByLabel('Asking as').selectOption({ label: me.name });
}

export async function ask(me: Person): Promise<void> {
  const { colleague } = me.own;
  const change = (await membership(me).isVisible()) ? 'remove' : 'add';
  const receipts = pane(me, 'Teams')
    .getByRole('article')
    .filter({ hasText: colleague })
    .filter({ hasText: 'Waiting for approval' });
  const earlier = await receipts.count();

  await say(me, `${change} ${colleague}`);
  const receipt = await receipts.nth(earlier).innerText();
  const request: Request = { number: Number(/#(\d+)/.exec(receipt)?.[1]), colleague, change };
  me.own.request = request;
  me.shared.requests.push(request);
}

export async function cancel(me: Person): Promise<void> {
  await say(me, `cancel ${me.own.request.number}`);
  close(me, 'Cancelled');
}

export function readOn(): void {
  // The answer comes to the thread by itself.
}

async function say(me: Person, text: string): Promise<void> {
  const box = pane(me, 'Teams').getByRole('textbox', { name: 'Message' });
  await box.fill(text);
  await box.press('Enter');
}
