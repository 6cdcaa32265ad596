import { z } from 'zod';
import { agentChoiceSchema, agentMismatch } from '../coding/agent-choice';
import { blueprintSchema, stepName } from './blueprint';
import { durationSchema } from './duration';
import { address, channelId, sharedHandles, slackGroup, text, wholeNumber } from './fields';
import { machineSchema, sandboxKind, sandboxMismatch } from './sandbox-policy';
import { trackerPolicySchema } from './tracker-policy';

/** How to work on a repository. None of it is ever read from the repository itself. */
const toolingSchema = z.strictObject({
  setup: text.optional().describe('Installs dependencies. Runs before lint and tests.'),
  lint: text.optional().describe('Must pass. Default: none.'),
  test: text.describe('Must pass.'),
  preferences: text.max(10_000).optional().describe('Free text for the agent.'),
  allowHosts: z.array(text).default([]).describe('The only hosts that commands may reach.'),
  readPaths: z.array(text.startsWith('/')).default([]).describe('Further toolchain folders.'),
  env: z
    .record(z.string(), z.coerce.string())
    .default({})
    .describe('Variables for commands. No secrets.'),
  machine: machineSchema
    .optional()
    .describe("For the sandbox `daytona`. Default: Daytona's own snapshot."),
  sandbox: sandboxKind.optional().describe('Overrides coding.sandbox.'),
  ...agentChoiceSchema.shape,
});

const repositorySchema = toolingSchema
  .extend({
    name: text.max(100).describe('What people call it.'),
    aliases: z.array(text).default([]).describe('Other names for it.'),
    github: text
      .regex(/^[\w.-]+\/[\w.-]+$/, 'expected owner/name')
      .optional()
      .describe('`owner/name`. Give this or `remote`.'),
    remote: text
      .refine((url) => !URL.parse(url)?.password, 'must not hold a password')
      .optional()
      .describe('A git URL or an absolute path, for a repository that is not on GitHub.'),
    base: text.optional().describe("The branch to start from. Default: the remote's."),
    channels: z.array(channelId).default([]).describe('Where a task means this repository.'),
  })
  .refine(({ github, remote }) => !github !== !remote, 'needs either github or remote');

/** A repository named by path on the command line may have no test command. */
export type Repository = Omit<z.output<typeof repositorySchema>, 'test'> & { test?: string };

export const codingPolicySchema = z
  .strictObject({
    allow: z
      .strictObject({
        people: z.array(address).default([]).describe('By address.'),
        slackGroups: z.array(slackGroup).default([]).describe('By Slack user group.'),
        everyone: z.boolean().default(false).describe('Everyone in the organisation but guests.'),
      })
      .prefault({})
      .describe('Who may start, steer and stop tasks in chat. Default: nobody.'),
    repositories: z.array(repositorySchema).default([]).describe('Those that are open to tasks.'),
    organisation: toolingSchema
      .extend({
        name: text
          .regex(/^[\w.-]+$/, 'expected a GitHub organisation')
          .describe('Its login on GitHub.'),
      })
      .optional()
      .describe('Opens its other repositories to tasks, with these commands.'),
    model: text.default('claude-sonnet-5-5').describe('The model that the agent runs on.'),
    effort: z
      .enum(['low', 'medium', 'high', 'xhigh', 'max'])
      .optional()
      .describe("`low`, `medium`, `high`, `xhigh` or `max`. Default: the model's own."),
    showThinking: z
      .boolean()
      .default(false)
      .describe(
        "Puts summaries of the model's thinking in the transcript. The model must have adaptive thinking.",
      ),
    sandbox: sandboxKind
      .default('bubblewrap')
      .describe('`bubblewrap`, `daytona`, or `none` to run commands unconfined.'),
    ciRounds: wholeNumber(1, 10).default(2).describe('How often lint and tests may run, up to 10.'),
    maxTurns: wholeNumber(1, 5000).default(400).describe('Model replies in one task.'),
    contextTokens: wholeNumber(10_000)
      .default(150_000)
      .describe('Past this, the conversation starts afresh from a digest.'),
    commandTimeout: durationSchema('2h').prefault('15m').describe('For each command; at most 2h.'),
    budget: z
      .strictObject({
        taskTokens: wholeNumber(1).default(3_000_000).describe('For one task, across its retries.'),
        weeklyTokens: wholeNumber(1).default(100_000_000).describe('Over the last seven days.'),
      })
      .prefault({}),
    branch: z
      .strictObject({
        prefix: text
          .regex(/^\w[\w/-]{0,24}$/, 'expected up to 25 letters, digits, - and /')
          .default('rookery')
          .describe('What comes before the slash.'),
        style: z
          .enum(['slug', 'short-hash', 'task-id'])
          .default('slug')
          .describe('`slug`, `short-hash` or `task-id`.'),
      })
      .prefault({}),
    labels: z.array(text.max(50)).default(['rookery']).describe('For pull requests.'),
    author: z
      .strictObject({
        name: text.describe('Give both or neither. Default: Rookery.'),
        email: address.describe('An address. Default: one that takes no mail.'),
      })
      .default({ name: 'Rookery', email: 'rookery@noreply.invalid' })
      .describe('Who commits are by.'),
    forgeChecks: z
      .strictObject({
        appearWithin: durationSchema('1h')
          .prefault('2m')
          .describe('After this, no checks means no CI.'),
        finishWithin: durationSchema('3h')
          .prefault('1h')
          .describe("How long to wait for the forge's checks."),
      })
      .prefault({}),
    tracker: trackerPolicySchema.optional().describe('Gives each task a work item in Plane.'),
    blueprints: z.record(stepName, blueprintSchema).default({}).describe('Your own, by name.'),
  })
  .superRefine((policy, context) => {
    const check = (tooling: z.output<typeof toolingSchema>, ...path: PropertyKey[]): void => {
      const { field = '', message } = sandboxMismatch(policy, tooling) ?? {};
      if (message) context.addIssue({ code: 'custom', path: [...path, field], message });
    };
    policy.repositories.forEach((repository, index) => check(repository, 'repositories', index));
    if (policy.organisation) check(policy.organisation, 'organisation');
  })
  .superRefine(({ repositories }, context) => {
    const handles = ({ name, aliases, channels }: Repository): string[] => [
      name,
      ...aliases,
      ...channels,
    ];
    for (const { index, message } of sharedHandles(repositories, handles)) {
      context.addIssue({ code: 'custom', path: ['repositories', index], message });
    }
  })
  .superRefine((policy, context) => {
    const check = (tooling: Parameters<typeof agentMismatch>[1], ...path: PropertyKey[]): void => {
      const message = agentMismatch(policy, tooling);
      if (message) context.addIssue({ code: 'custom', path: [...path, 'agent'], message });
    };
    policy.repositories.forEach((repository, index) => check(repository, 'repositories', index));
    check(policy.organisation ?? {}, 'organisation');
  });
export type CodingPolicy = z.output<typeof codingPolicySchema>;
