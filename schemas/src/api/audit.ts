import { z } from 'zod';
import { instant, pageOf, paging, personSchema, type Route, runUrl, serial, words } from './route';

export const auditEntrySchema = z
  .object({
    id: z.string(),
    at: instant,
    job: z.string(),
    action: z.string(),
    number: z.int().nullable().describe('The request, task or report that it is about.'),
    actor: personSchema.nullable(),
    via: z
      .string()
      .nullable()
      .describe('Where the actor was: slack, teams, discord, telegram or console.'),
    details: z.record(z.string(), z.unknown()),
    runUrl,
  })
  .meta({ id: 'AuditEntry' });
export type AuditEntryView = z.infer<typeof auditEntrySchema>;

const filter = {
  job: words(50).optional(),
  action: words(50).optional(),
  actor: words(320).toLowerCase().optional().describe('An email address.'),
  number: serial.optional(),
};

export const auditRoutes = {
  listAudit: {
    method: 'GET',
    path: '/audit',
    role: 'admin',
    summary: 'List the audit log, newest first',
    query: z.object({ ...filter, ...paging }),
    response: pageOf(auditEntrySchema),
  },
  exportAudit: {
    method: 'GET',
    path: '/audit.csv',
    role: 'admin',
    summary: 'Export the audit log as CSV that is safe in a spreadsheet',
    query: z.object(filter),
    response: 'text/csv',
  },
} as const satisfies Record<string, Route>;
