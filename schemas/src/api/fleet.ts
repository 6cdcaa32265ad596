import { z } from 'zod';
import { agentChoiceSchema } from '../coding/agent-choice';
import { byNumber, instant, outcomeSchema, type Route, words } from './route';

const mode = z.enum(['interactive', 'headless']);

const agentSchema = z
  .object({
    number: z.int().describe('Never changes.'),
    name: z.string(),
    task: z.int().describe('The task that it works as now, which has its transcript.'),
    job: z.string().describe('`fleet`, or the job whose task this is.'),
    mode,
    repository: z.string(),
    directory: z.string(),
    text: z.string(),
    status: z.enum(['working', 'idle', 'suspended', 'asking', 'blocked', 'ended']),
    health: z
      .enum(['active', 'stale', 'stuck', 'dead'])
      .nullable()
      .describe('Null once it has finished or been killed.'),
    detail: z.string().describe('What it is doing or waiting for, in words.'),
    claims: z.array(z.string()),
  })
  .meta({ id: 'Agent' });
export type AgentView = z.infer<typeof agentSchema>;

const attentionSchema = z
  .object({
    number: z.int(),
    agent: z.string(),
    task: z.int(),
    repository: z.string(),
    kind: z.enum(['question', 'permission']),
    text: z.string().describe('The question, or the command.'),
    askedAt: instant,
  })
  .meta({ id: 'Attention' });

const crewSchema = z.object({
  repository: z.string(),
  branch: z.string(),
  board: z.array(
    z.object({
      kind: z.enum(['discovery', 'decision', 'log']),
      by: z.string(),
      text: z.string(),
      at: instant,
    }),
  ),
});
const contextSchema = z.object({
  number: z.int(),
  repository: z.string(),
  url: z.string().nullable(),
  text: z.string(),
  by: z.string(),
});

const directing = {
  method: 'POST',
  role: 'approver',
  description: 'Only for those in coding.allow, as in chat.',
  response: outcomeSchema,
  takesIdempotencyKey: true,
} as const;
const reading = { method: 'GET', role: 'viewer' } as const;
const toAgent = { ...directing, params: z.object({ name: words(100) }) } as const;
const place = { repository: words(200).optional(), directory: words(200).optional() };

export const fleetRoutes = {
  listAgents: {
    ...reading,
    path: '/fleet/agents',
    summary: 'List every running agent, and those of the fleet that have ended',
    response: z.object({ items: z.array(agentSchema) }),
  },
  createAgent: {
    ...directing,
    path: '/fleet/agents',
    summary: 'Start an agent',
    body: z.strictObject({
      text: words(20_000),
      mode: mode.default('headless'),
      name: words(100).optional(),
      ...place,
      ...agentChoiceSchema.shape,
    }),
    response: outcomeSchema.extend({ agent: agentSchema.nullable() }),
  },
  messageAgent: {
    ...toAgent,
    path: '/fleet/agents/:name/messages',
    summary: 'Send an agent a message, which it reads at its next step',
    body: z.strictObject({ text: words(20_000) }),
  },
  suspendAgent: {
    ...toAgent,
    path: '/fleet/agents/:name/suspend',
    summary: 'Hold an agent before its next step',
  },
  resumeAgent: {
    ...toAgent,
    path: '/fleet/agents/:name/resume',
    summary: 'Let a suspended agent go on',
  },
  renameAgent: {
    ...toAgent,
    path: '/fleet/agents/:name/rename',
    summary: 'Rename an agent',
    body: z.strictObject({ to: words(100) }),
  },
  restartAgent: {
    ...toAgent,
    path: '/fleet/agents/:name/restart',
    summary: 'Start an agent again, with its files and a new conversation',
  },
  moveAgent: {
    ...toAgent,
    path: '/fleet/agents/:name/move',
    summary: 'Move an agent to another directory or repository, keeping its conversation',
    body: z.strictObject(place),
  },
  killAgent: { ...toAgent, path: '/fleet/agents/:name/kill', summary: 'End an agent' },
  purgeAgent: {
    ...toAgent,
    path: '/fleet/agents/:name/purge',
    summary: "Erase an ended agent's name, conversations and stored files",
  },
  listAttention: {
    ...reading,
    path: '/fleet/attention',
    summary: 'List the questions and permission requests that wait, oldest first',
    response: z.object({ items: z.array(attentionSchema) }),
  },
  answerAttention: {
    ...directing,
    path: '/fleet/attention/:number/answer',
    summary: 'Answer a question, or allow or deny a command. The first valid answer wins',
    params: byNumber,
    body: z.strictObject({
      action: z.enum(['allow', 'deny', 'answer']),
      text: words(4000).optional(),
    }),
  },
  getSharedKnowledge: {
    ...reading,
    path: '/fleet/shared',
    summary: "Read what the agents on each repository share, and people's context for them",
    response: z.object({ crews: z.array(crewSchema), context: z.array(contextSchema) }),
  },
  addSharedContext: {
    ...directing,
    path: '/fleet/context',
    summary: 'Add a note, or a page from an allowed host, for the agents on a repository',
    body: z.strictObject({
      kind: z.enum(['note', 'page']),
      repository: words(200),
      content: words(20_000).describe("The note's text, or the page's address."),
    }),
  },
  removeSharedContext: {
    ...directing,
    method: 'DELETE',
    path: '/fleet/context/:number',
    summary: 'Remove a note or a page',
    params: byNumber,
  },
} as const satisfies Record<string, Route>;
