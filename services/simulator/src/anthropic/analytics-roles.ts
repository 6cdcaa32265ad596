import type { ScriptedReply } from './script';

type Role = 'analyst' | 'verifier' | 'finalizer' | 'classifier';

/** Each takes the user's turn and what the honest script would say to it. */
export type AnalyticsScripts = Partial<Record<Role, (input: string, honest: string) => string>>;

const HONEST: Record<Role, (input: string) => string> = {
  analyst(input) {
    const facts = JSON.parse(input) as { id: string; text: string }[];
    const chosen = facts.filter(({ id }) => id === 'volume' || id.startsWith('insight.'));
    const firstSentence = (text: string): string => text.replace(/(?<=\.) .*/, '');
    return JSON.stringify(
      chosen.map(({ id, text }) => ({ text: firstSentence(text), factIds: [id] })),
    );
  },
  verifier: (input) => JSON.stringify((JSON.parse(input) as unknown[]).map(() => true)),
  finalizer: (input) => `From a scripted model: ${(JSON.parse(input) as string[]).join(' ')}`,
  classifier: (input) => (input.includes('?') ? 'yes' : 'no'),
};

/** Undefined unless the system prompt gives the model one of the roles. */
export function analyticsReply(
  system: string,
  input: string,
  scripts: AnalyticsScripts,
): { step: Role; reply: ScriptedReply } | undefined {
  const step = (Object.keys(HONEST) as Role[]).find((role) =>
    system.startsWith(`You are the ${role} of`),
  );
  if (!step) return undefined;
  const honest = HONEST[step](input);
  return { step, reply: { text: scripts[step]?.(input, honest) ?? honest } };
}
