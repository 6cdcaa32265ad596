import { z } from 'zod';
import { address, discordId, sharedHandles, text, wholeNumber } from './fields';

const accountSchema = z.strictObject({
  email: address.describe('The address by which the rest of this file names them.'),
  name: text.max(100).optional().describe('What to call them. Default: their name in chat.'),
  discord: discordId.optional().describe('Their Discord user id, in quotes.'),
  telegram: wholeNumber(1).transform(String).optional().describe('Their Telegram user id.'),
});
export type Account = z.output<typeof accountSchema>;

export const accountsSchema = z.array(accountSchema).superRefine((accounts, context) => {
  const named = accounts.map((account) => ({ ...account, name: account.email }));
  const handles = ({ email, discord, telegram }: Account): string[] =>
    [email, discord, telegram].filter((handle) => handle !== undefined);
  for (const { index, message } of sharedHandles(named, handles)) {
    context.addIssue({ code: 'custom', path: [index], message });
  }
});
