import { Plus, ScanSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import { write } from '../api/calls';
import { useMay } from '../api/me';
import { NotificationSwitch } from '../notifications/switch';
import { ActionButton, DialogButton } from '../ui/button';
import { useFilters } from '../ui/filters';
import { Page, Tabs } from '../ui/page';
import { Board } from './board';
import { Budget } from './budget';
import { ItemDialog } from './item-dialog';
import { Scans } from './scans';

export function BacklogPage(): ReactNode {
  const filters = useFilters();
  const tab = filters.oneOf('tab', ['scans', 'budget']);
  const repository = filters.get('repository');
  const mayDirect = useMay('addBacklogItem');
  return (
    <Page
      title="Backlog"
      lead="Work that Rookery finds, and does within its budget."
      actions={
        <>
          <NotificationSwitch />
          {mayDirect && (
            <>
              <ActionButton
                icon={ScanSearch}
                perform={() => write('startBacklogScan', { body: { repository } })}
              >
                Scan now
              </ActionButton>
              <DialogButton
                look="primary"
                icon={Plus}
                dialog={(close) => <ItemDialog onClose={close} />}
              >
                Add item
              </DialogButton>
            </>
          )}
        </>
      }
    >
      <Tabs
        label="Parts of the backlog"
        tabs={[
          { href: '/backlog', label: 'Board', current: !tab },
          { href: '/backlog?tab=scans', label: 'Scans', current: tab === 'scans' },
          { href: '/backlog?tab=budget', label: 'Budget', current: tab === 'budget' },
        ]}
      />
      {!tab && <Board />}
      {tab === 'scans' && <Scans />}
      {tab === 'budget' && <Budget />}
    </Page>
  );
}
