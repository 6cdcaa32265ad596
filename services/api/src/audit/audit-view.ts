import {
  planRunWorkflowId,
  reportWorkflowId,
  requestWorkflowId,
  taskWorkflowId,
} from '@rookery/schemas';
import type { AuditEntryView } from '@rookery/schemas/api';
import type { AuditRecord } from '@rookery/store';
import { runUrl, type UiSettings } from '../rest';

const WORKFLOW_IDS: Record<string, (number: number) => string> = {
  membership: requestWorkflowId,
  coding: taskWorkflowId,
  plans: planRunWorkflowId,
  fleet: taskWorkflowId,
  analytics: reportWorkflowId,
};

export function auditEntryView(entry: AuditRecord, settings: UiSettings): AuditEntryView {
  const { id, at, job, action, number, actor, details } = entry;
  return {
    id,
    at: at.toISOString(),
    job,
    action,
    number,
    actor: actor && { name: actor.name, email: actor.email ?? null },
    via: actor?.platform ?? null,
    details: { ...details },
    runUrl: number === null ? null : runUrl(settings, WORKFLOW_IDS[job]?.(number)),
  };
}
