import { Controller, Inject } from '@nestjs/common';
import { BYTE_ORDER_MARK, csvRow } from '@rookery/rules';
import type { Runtime } from '@rookery/runtime';
import type { AuditFilter, AuditRecord, Store } from '@rookery/store';
import { type Answer, type Call, Endpoint, toPage } from '../rest';
import { RUNTIME, STORE } from '../tokens';
import { auditEntryView } from './audit-view';

const BATCH = 1000;
const COLUMNS = ['id', 'at', 'job', 'action', 'number', 'actor', 'email', 'via', 'details'];

@Controller()
export class AuditController {
  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(STORE) private readonly store: Store,
  ) {}

  @Endpoint('listAudit')
  async list({ query }: Call<'listAudit'>): Promise<Answer<'listAudit'>> {
    const { cursor, limit, ...filter } = query;
    const entries = await this.store.audit.page(filter, cursor, limit + 1);
    const view = (entry: AuditRecord) => auditEntryView(entry, this.runtime.settings);
    return toPage(entries, limit, ({ id }) => id, view);
  }

  @Endpoint('exportAudit')
  export({ query, reply }: Call<'exportAudit'>): Answer<'exportAudit'> {
    reply.header('content-disposition', 'attachment; filename="rookery-audit.csv"');
    return this.#csv(query);
  }

  /** A query for each batch, so that a slow reader holds no connection. */
  async *#csv(filter: AuditFilter): AsyncGenerator<string> {
    yield BYTE_ORDER_MARK + csvRow(COLUMNS);
    let cursor: string | undefined;
    do {
      const entries = await this.store.audit.page(filter, cursor, BATCH);
      yield entries.map(toRow).join('');
      cursor = entries[BATCH - 1]?.id;
    } while (cursor);
  }
}

function toRow({ id, at, job, action, number, actor, details }: AuditRecord): string {
  const who = [actor?.name, actor?.email, actor?.platform];
  return csvRow([id, at.toISOString(), job, action, number, ...who, JSON.stringify(details)]);
}
