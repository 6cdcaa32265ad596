import type { ScanTrigger } from '@rookery/schemas/api';
import { ScanSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import { usePages } from '../api/queries';
import { STATUSES } from '../coding/words';
import { compactText } from '../text/format';
import { Empty, PagedList } from '../ui/loaded';
import { Row } from '../ui/row';
import { Badge } from '../ui/status';
import { Time } from '../ui/time';

const TRIGGERS: Record<ScanTrigger, string> = {
  push: 'After a push',
  schedule: 'On schedule',
  manual: 'By hand',
};

export function Scans(): ReactNode {
  return (
    <PagedList
      query={usePages('listBacklogScans', { query: {} })}
      label="Scans"
      empty={<Empty icon={ScanSearch} title="No scans yet" />}
      row={({
        task,
        repository,
        trigger,
        state,
        note,
        commit,
        added,
        known,
        rejected,
        tokens,
        startedAt,
      }) => (
        <Row
          key={task}
          href={`/tasks/${task}`}
          title={`${repository}: ${added} new, ${known} known, ${rejected} rejected`}
          detail={
            <>
              {[TRIGGERS[trigger], commit?.slice(0, 7), `${compactText(tokens)} tokens`]
                .filter(Boolean)
                .join(' · ')}{' '}
              · <Time at={startedAt} />
            </>
          }
          note={note}
        >
          <Badge {...STATUSES[state]} />
        </Row>
      )}
    />
  );
}
