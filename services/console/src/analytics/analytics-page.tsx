import type { ReactNode } from 'react';
import { useFilters } from '../ui/filters';
import { Page, Tabs } from '../ui/page';
import { Channels } from './channels';
import { Data } from './data';
import { Teams } from './teams';

export function AnalyticsPage(): ReactNode {
  const tab = useFilters().oneOf('tab', ['channels', 'data']);
  return (
    <Page title="Analytics" lead="Where work gets stuck. Rookery scores teams, never people.">
      <Tabs
        label="Parts of analytics"
        tabs={[
          { href: '/analytics', label: 'Teams', current: !tab },
          { href: '/analytics?tab=channels', label: 'Channels', current: tab === 'channels' },
          { href: '/analytics?tab=data', label: 'Mail and data', current: tab === 'data' },
        ]}
      />
      {!tab && <Teams />}
      {tab === 'channels' && <Channels />}
      {tab === 'data' && <Data />}
    </Page>
  );
}
