import { z } from 'zod';

export const text = z.string().trim().min(1);
export const lowerText = text.toLowerCase();
export const address = lowerText.regex(/^[^\s@]+@[^\s@]+\.[^\s@]+$/, 'expected an email address');
export const slackChannel = text
  .toUpperCase()
  .regex(/^[CG][A-Z0-9]+$/, 'expected a channel id (C…)');
export const slackGroup = text.toUpperCase().regex(/^S[A-Z0-9]+$/, 'expected a user group id (S…)');
export const teamsId = text.regex(/^19:\S+@\S+$/, 'expected a Teams id (19:…@thread.tacv2)');
// Unquoted, YAML reads it as a number, and rounds it to someone else's id.
const DISCORD_HINT = 'expected a Discord id: 17 to 20 digits, in quotes';
export const discordId = z
  .string({ error: DISCORD_HINT })
  .trim()
  .regex(/^\d{17,20}$/, DISCORD_HINT);
export const channelId = z.union([slackChannel, teamsId, discordId], {
  error: 'expected C… (Slack), 19:… (Teams) or digits in quotes (Discord)',
});

export const chatChannel = z.union(
  [z.strictObject({ slack: slackChannel }), z.strictObject({ team: teamsId, channel: teamsId })],
  { error: 'expected { slack: C… }, or { team: 19:…, channel: 19:… } for Teams' },
);

/** Templates often quote numbers, so "2" reads as 2. */
export function wholeNumber(
  min: number,
  max = Number.MAX_SAFE_INTEGER,
): z.ZodType<number, number | string> {
  return z
    .union(
      [
        z.number(),
        text.regex(/^\d[\d_]*$/).transform((digits) => Number(digits.replaceAll('_', ''))),
      ],
      {
        error: 'expected a whole number',
      },
    )
    .pipe(z.int().min(min).max(max));
}

/** Entries that claim a name, in any letter case, which an earlier entry has. */
export function* sharedHandles<T extends { name: string }>(
  entries: T[],
  handlesOf: (entry: T) => string[],
): Generator<{ index: number; message: string }> {
  const claimed = new Map<string, T>();
  for (const [index, entry] of entries.entries()) {
    for (const handle of handlesOf(entry)) {
      const owner = claimed.get(handle.toLowerCase()) ?? entry;
      if (owner !== entry) yield { index, message: `"${handle}" already belongs to ${owner.name}` };
      claimed.set(handle.toLowerCase(), owner);
    }
  }
}
