import { z } from 'zod';
import { durationSchema } from './duration';
import { text, wholeNumber } from './fields';

const ROUTINE = [
  ...['ls *', 'cat *', 'head *', 'tail *', 'wc *', 'grep *', 'echo *', 'pwd'],
  ...['git status *', 'git diff *', 'git log *', 'git show *'],
];

const commandRule = text.regex(
  /^[\w./@:+,%-]+( +[\w./@:+,%=-]+)*( +\*)?$/,
  'expected the plain words of one command, and at most a final " *", such as "npm run *"',
);
const pageHost = text.regex(
  /^((\*\.)?[\p{L}\p{N}_.-]+|\[[\da-f:.]+\])(:[1-9]\d{0,4})?$/iu,
  'expected host, *.host or host:port',
);

export const fleetPolicySchema = z
  .strictObject({
    maxAgents: wholeNumber(1, 100).default(10).describe('How many may be running at once.'),
    allowCommands: z
      .array(commandRule)
      .default(ROUTINE)
      .describe('Commands that need no permission. A final `*` allows any further arguments.'),
    pageHosts: z
      .array(pageHost)
      .default([])
      .describe('The only hosts from which pages of shared context are fetched.'),
    remindEvery: durationSchema('1d')
      .prefault('10m')
      .describe('How often an agent is reminded of the others and their claims.'),
    staleAfter: durationSchema('1d')
      .prefault('3m')
      .describe('This long without progress is stale.'),
    stuckAfter: durationSchema('1d').prefault('10m').describe('This long is stuck.'),
    deadAfter: durationSchema('1d')
      .prefault('30m')
      .describe("This long is dead, and the agent's claims lapse."),
  })
  .refine(
    ({ staleAfter, stuckAfter, deadAfter }) => staleAfter <= stuckAfter && stuckAfter <= deadAfter,
    'staleAfter, stuckAfter and deadAfter must be in rising order',
  );
export type FleetPolicy = z.output<typeof fleetPolicySchema>;
