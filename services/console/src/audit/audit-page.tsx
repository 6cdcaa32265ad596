import { pathOf } from '@rookery/schemas/api';
import { AtSign, Hash, ScrollText, Zap } from 'lucide-react';
import type { ReactNode } from 'react';
import { usePages } from '../api/queries';
import { labelOf } from '../text/format';
import { FilterBar, NoMatches, SelectFilter, TextFilter, useFilters } from '../ui/filters';
import { DownloadLink } from '../ui/links';
import { Empty, PagedList } from '../ui/loaded';
import { Page } from '../ui/page';
import { AuditRow } from './audit-row';

const JOBS = [
  'membership',
  'coding',
  'plans',
  'backlog',
  'fleet',
  'analytics',
  'journeys',
  'access',
  'operations',
];

export function AuditPage(): ReactNode {
  const filters = useFilters();
  const query = {
    job: filters.oneOf('job', JOBS),
    // The list shows "Channel enabled" for channel-enabled, and people type what they see.
    action: filters.get('action')?.toLowerCase().replaceAll(' ', '-'),
    actor: filters.get('actor'),
    number: Number(filters.get('number')?.replace(/\D/g, '')) || undefined,
  };
  const entries = usePages('listAudit', { query });

  return (
    <Page
      title="Audit log"
      lead="Every step, decision and refusal. Nothing here can be changed."
      actions={<DownloadLink path={pathOf('exportAudit', { query })}>Export CSV</DownloadLink>}
    >
      <FilterBar>
        <TextFilter name="actor" label="Actor's full address" icon={AtSign} maxLength={320} />
        <TextFilter name="action" label="Action" icon={Zap} maxLength={50} />
        <TextFilter name="number" label="Number" icon={Hash} maxLength={9} />
        <SelectFilter name="job" label="Job" all="All jobs" values={JOBS} labelOf={labelOf} />
      </FilterBar>
      <PagedList
        query={entries}
        label="Audit entries"
        row={(entry) => <AuditRow key={entry.id} entry={entry} />}
        empty={
          filters.any ? (
            <NoMatches />
          ) : (
            <Empty icon={ScrollText} title="Nothing has happened yet">
              Requests, tasks and sign-ins are recorded here.
            </Empty>
          )
        }
      />
    </Page>
  );
}
