import { z } from 'zod';
import { agentChoiceSchema } from '../coding/agent-choice';
import { AGENT_NAMES } from '../coding/agent-names';
import {
  byNumber,
  instant,
  outcomeSchema,
  pageOf,
  paging,
  personSchema,
  type Route,
  runUrl,
  words,
} from './route';
import { TASK_STATES } from './states';

export const taskSchema = z
  .object({
    number: z.int(),
    text: z.string(),
    repository: z.string(),
    requester: personSchema,
    state: z.enum(TASK_STATES),
    note: z.string().nullable(),
    branch: z.string().nullable(),
    pull: z.object({ number: z.int(), url: z.string(), draft: z.boolean() }).nullable(),
    steps: z.array(z.object({ name: z.string(), status: z.enum(['running', 'passed', 'failed']) })),
    createdAt: instant,
    runUrl,
  })
  .meta({ id: 'Task' });
export type TaskView = z.infer<typeof taskSchema>;

const taskDetailSchema = taskSchema.extend({
  blueprint: z.string().nullable(),
  agent: z.enum(AGENT_NAMES),
  continues: z.int().nullable(),
  summary: z.string().nullable(),
  concerns: z.array(z.string()),
  checks: z.array(
    z.object({
      step: z.string(),
      name: z.string(),
      command: z.string().nullable(),
      passed: z.boolean(),
      output: z.string(),
    }),
  ),
  tokens: z.object({
    calls: z.int(),
    input: z.int(),
    output: z.int(),
    cacheRead: z.int(),
    cacheWrite: z.int(),
    charged: z.int(),
    limit: z.int().nullable(),
  }),
});

const partSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('step'), name: z.string(), prompt: z.string() }),
  z.object({ type: z.enum(['message', 'thinking', 'text', 'error']), text: z.string() }),
  z.object({
    type: z.literal('tool-call'),
    id: z.string(),
    tool: z.string(),
    input: z.record(z.string(), z.unknown()),
  }),
  z.object({
    type: z.literal('tool-result'),
    id: z.string(),
    output: z.string(),
    isError: z.boolean(),
  }),
]);
export type TranscriptPart = z.infer<typeof partSchema>;

const transcriptEntrySchema = z
  .object({ position: z.int(), at: instant, parts: z.array(partSchema) })
  .meta({ id: 'TranscriptEntry' });

const directed = outcomeSchema.extend({
  task: taskSchema.nullable().describe('The task that took it, once that is known.'),
});
const ALLOWED = 'Only for those in coding.allow, as in chat.';

export const taskRoutes = {
  listTasks: {
    method: 'GET',
    path: '/tasks',
    role: 'viewer',
    summary: 'List coding tasks, newest first',
    query: z.object({ state: z.enum(TASK_STATES).optional(), ...paging }),
    response: pageOf(taskSchema),
  },
  createTask: {
    method: 'POST',
    path: '/tasks',
    role: 'approver',
    summary: 'Start a coding task',
    description: ALLOWED,
    body: z.strictObject({
      text: words(20_000),
      repository: words(200).optional(),
      agent: agentChoiceSchema.shape.agent.describe("Default: the repository's."),
      model: agentChoiceSchema.shape.model.describe("Default: the repository's."),
    }),
    response: directed,
    takesIdempotencyKey: true,
  },
  getTask: {
    method: 'GET',
    path: '/tasks/:number',
    role: 'viewer',
    summary: 'Read a task, with its checks and tokens',
    params: byNumber,
    response: taskDetailSchema,
  },
  readTranscript: {
    method: 'GET',
    path: '/tasks/:number/transcript',
    role: 'viewer',
    summary: "Read a task's transcript, oldest first",
    description:
      'To follow a running task, pass the position of the last entry that you have as the cursor.',
    params: byNumber,
    query: z.object(paging),
    response: pageOf(transcriptEntrySchema),
  },
  readDiff: {
    method: 'GET',
    path: '/tasks/:number/diff',
    role: 'viewer',
    summary: "Read a task's changes so far, as a git patch",
    params: byNumber,
    response: z.object({
      patch: z.string(),
      truncated: z.boolean().describe('Files past 2 MB are left out.'),
    }),
  },
  messageTask: {
    method: 'POST',
    path: '/tasks/:number/messages',
    role: 'approver',
    summary: 'Steer a running task, or continue a finished one as a new task',
    description: ALLOWED,
    params: byNumber,
    body: z.strictObject({ text: words(20_000) }),
    response: directed,
    takesIdempotencyKey: true,
  },
  stopTask: {
    method: 'POST',
    path: '/tasks/:number/stop',
    role: 'approver',
    summary: 'Stop a running task',
    description: ALLOWED,
    params: byNumber,
    response: outcomeSchema,
  },
} as const satisfies Record<string, Route>;
