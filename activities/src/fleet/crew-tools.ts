import { z } from 'zod';

/** What a chat card shows whole. Nobody should have to permit what they cannot read. */
export const MAX_REQUEST_LENGTH = 1400;

const text = z.string().trim().min(1).max(MAX_REQUEST_LENGTH);

/** Rookery answers these itself, whichever program the agent is. */
const CREW_TOOLS = {
  claim: z
    .strictObject({
      paths: z.array(z.string().min(1).max(1000)).min(1).max(200),
    })
    .describe(
      'Claim files that you are about to change or create, by their paths from the root of the repository. Claim all that you need at once.',
    ),
  share: z
    .strictObject({ kind: z.enum(['discovery', 'decision', 'log']), text })
    .describe(
      'Tell the other agents on this repository. Each gets a discovery or a decision at its next step. Log entries come with reminders, but one with @name reaches that agent at its next step.',
    ),
  ask: z
    .strictObject({ question: text })
    .describe('Ask a person, and wait for the answer. It may take long, so ask only if you must.'),
};

type Name = keyof typeof CREW_TOOLS;
export type CrewCall = { [N in Name]: { name: N } & z.output<(typeof CREW_TOOLS)[N]> }[Name];

export const CREW_TOOL_DEFINITIONS = Object.entries(CREW_TOOLS).map(([name, input]) => {
  const { $schema, description = '', ...schema } = z.toJSONSchema(input);
  return { name, description, input_schema: { ...schema, type: 'object' as const } };
});

export function isCrewTool(name: string): name is Name {
  return Object.hasOwn(CREW_TOOLS, name);
}

export function readCrewCall(
  name: Name,
  input: unknown,
): CrewCall | { name?: never; fault: string } {
  const parsed = CREW_TOOLS[name].safeParse(input);
  return parsed.success
    ? ({ name, ...parsed.data } as CrewCall)
    : { fault: `Invalid input for ${name}:\n${z.prettifyError(parsed.error)}` };
}
