import type { Locator } from 'playwright-core';
import type { BrowserActor } from 'rookery/journey';

/** What ought to be true of a request. Conditions read this and never the page, which may lag. */
export interface Request {
  number: number;
  colleague: string;
  change: 'add' | 'remove';
  outcome?: 'Approved' | 'Rejected' | 'Cancelled';
  closedBy?: string;
}

/** `request` is the one that this person has asked for, or is reading. */
export type Person = BrowserActor<{ requests: Request[] }, { colleague: string; request: Request }>;

/** It has markup, which must reach the requester as it was typed. */
export const REASON = 'Not <b>this</b> quarter';

export function pane({ page }: Person, name: 'Teams' | 'Slack'): Locator {
  return page.getByRole('region', { name, exact: true });
}

/** The messages there about this person's request. */
export function messages(me: Person, where: 'Teams' | 'Slack'): Locator {
  const hasText = new RegExp(`Request #${me.own.request.number}(?!\\d)`);
  return pane(me, where).getByRole('article').filter({ hasText });
}

export async function seeOutcome(me: Person, where: 'Teams' | 'Slack', more = ''): Promise<void> {
  const { outcome, closedBy } = me.own.request;
  await messages(me, where)
    .filter({ hasText: `${outcome} by ${closedBy}.${more}` })
    .first()
    .waitFor();
}

/** The colleague's row in the team's members, as Microsoft Graph has them. */
export function membership({ page, own }: Person): Locator {
  return page.getByRole('list', { name: 'Engineering members' }).getByText(own.colleague);
}

export function close({ name, own }: Person, outcome: Request['outcome']): void {
  Object.assign(own.request, { outcome, closedBy: name });
}
