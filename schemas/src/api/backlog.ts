import { z } from 'zod';
import { itemFieldsSchema } from '../backlog/order';
import {
  BACKLOG_EVENTS,
  BACKLOG_STATES,
  HOLDS,
  ITEM_ACTIONS,
  SCAN_TRIGGERS,
} from '../backlog/vocabulary';
import {
  byNumber,
  instant,
  outcomeSchema,
  pageOf,
  paging,
  personSchema,
  type Route,
  serial,
  words,
} from './route';
import { TASK_STATES } from './states';

const itemSchema = z
  .object({
    number: z.int(),
    repository: z.string(),
    ...itemFieldsSchema.shape,
    state: z.enum(BACKLOG_STATES),
    addedBy: personSchema.nullable().describe('Null if a scan found it.'),
    pinned: z.boolean().describe('Whether its place was chosen by hand.'),
    requested: z.boolean(),
    retries: z.int(),
    feedback: z.string().nullable(),
    tokens: z.int().describe('Charged for all its attempts.'),
    task: z.int().nullable().describe('The coding task of its latest attempt.'),
    branch: z.string().nullable(),
    commit: z.string().nullable(),
    pull: z.object({ number: z.int(), url: z.string() }).nullable(),
    actions: z.array(z.enum(ITEM_ACTIONS)).describe('What can be done to it as it stands.'),
    createdAt: instant,
  })
  .meta({ id: 'BacklogItem' });
export type BacklogItemView = z.infer<typeof itemSchema>;

const eventSchema = z
  .object({
    id: z.int(),
    at: instant,
    type: z.enum(BACKLOG_EVENTS),
    repository: z.string(),
    item: z.int().nullable(),
    title: z.string().nullable(),
    headline: z.string(),
    text: z.string().nullable(),
    task: z.int().nullable(),
  })
  .meta({ id: 'BacklogEvent' });
export type BacklogEventView = z.infer<typeof eventSchema>;

const tokensSchema = z.object({
  ceiling: z.int(),
  used: z.int().nullable().describe('In the last seven days. Null if that is unknown.'),
  reserved: z.int().nullable().describe('What running tasks may still spend.'),
  left: z.int().describe('0 if the use is unknown.'),
});

const budgetSchema = tokensSchema.extend({
  weeklyTokens: z.int(),
  reserve: z.int(),
  repositories: z.array(
    tokensSchema.extend({
      name: z.string(),
      hold: z.enum(HOLDS).nullable().describe('Why its pending items are not being started.'),
      opensAt: instant.nullable().describe('When its closed window opens.'),
      nextScanAt: instant.nullable(),
    }),
  ),
});

const scanSchema = z
  .object({
    task: z.int(),
    repository: z.string(),
    trigger: z.enum(SCAN_TRIGGERS),
    state: z.enum(TASK_STATES),
    note: z.string().nullable(),
    commit: z.string().nullable(),
    added: z.int(),
    known: z.int(),
    rejected: z.int(),
    tokens: z.int(),
    startedAt: instant,
  })
  .meta({ id: 'BacklogScan' });

const { notes, category, priority, effort, files } = itemFieldsSchema.shape;
const reading = { method: 'GET', role: 'viewer' } as const;
const directing = {
  method: 'POST',
  role: 'approver',
  description: 'Only for those in coding.allow, as in chat.',
  response: outcomeSchema,
  takesIdempotencyKey: true,
} as const;

export const backlogRoutes = {
  getBacklog: {
    ...reading,
    path: '/backlog',
    summary: 'Read the board',
    description:
      'Pending items come in the order in which they would be started. Of each state that is done, failed or dismissed, the latest 50 are given.',
    query: z.object({ repository: words(100).optional() }),
    response: z.object({ items: z.array(itemSchema) }),
  },
  getBacklogBudget: {
    ...reading,
    path: '/backlog/budget',
    summary: 'Read what the backlog may still spend, and what each repository waits for',
    response: budgetSchema,
  },
  listBacklogNotices: {
    ...reading,
    path: '/backlog/notices',
    summary: 'List the notices that also go to chat, newest first',
    query: z.object(paging),
    response: pageOf(eventSchema),
  },
  listBacklogScans: {
    ...reading,
    path: '/backlog/scans',
    summary: 'List scans, newest first',
    query: z.object(paging),
    response: pageOf(scanSchema),
  },
  startBacklogScan: {
    ...directing,
    path: '/backlog/scans',
    summary: 'Scan a repository, or all of them',
    body: z.strictObject({ repository: words(100).optional() }),
  },
  addBacklogItem: {
    ...directing,
    path: '/backlog/items',
    summary: 'Add an item',
    body: itemFieldsSchema.extend({
      repository: words(100),
      notes: notes.default(''),
      category: category.default('general'),
      priority: priority.default(3),
      effort: effort.default('medium'),
      files: files.default([]),
    }),
    response: outcomeSchema.extend({ number: z.int().nullable().describe('Once it is known.') }),
  },
  getBacklogItem: {
    ...reading,
    path: '/backlog/items/:number',
    summary: 'Read an item, with its timeline',
    params: byNumber,
    response: itemSchema.extend({ timeline: z.array(eventSchema) }),
  },
  editBacklogItem: {
    ...directing,
    method: 'PUT',
    path: '/backlog/items/:number',
    summary: "Replace an item's description",
    params: byNumber,
    body: itemFieldsSchema,
  },
  messageBacklogItem: {
    ...directing,
    path: '/backlog/items/:number/messages',
    summary: "Write in an item's timeline, for people and for its agent",
    params: byNumber,
    body: z.strictObject({ text: words(5000) }),
  },
  actOnBacklogItem: {
    ...directing,
    path: '/backlog/items/:number/actions',
    summary: 'Work on an item now, open its pull request, dismiss it, retry it or mark it done',
    params: byNumber,
    body: z.strictObject({ action: z.enum(ITEM_ACTIONS) }),
  },
  moveBacklogItem: {
    ...directing,
    path: '/backlog/items/:number/move',
    summary: 'Put a pending item before another, or last',
    params: byNumber,
    body: z.strictObject({ before: serial.nullable() }),
  },
  resetBacklogOrder: {
    ...directing,
    method: 'DELETE',
    path: '/backlog/order',
    summary: 'Forget the manual order',
  },
} as const satisfies Record<string, Route>;
