import type { ReactNode } from 'react';
import { useMe } from '../api/me';
import { Notifier } from '../notifications/notifier';

export function BacklogNotifier(): ReactNode {
  return (
    useMe().backlog && (
      <Notifier
        route="listBacklogNotices"
        call={{ query: { limit: 20 } }}
        announcements={({ items }) =>
          items.toReversed().map(({ id, headline, repository, item, title, text }) => ({
            id: `backlog-${id}`,
            title: `${repository}: ${headline}`,
            body: title ?? text ?? '',
            href: item ? `/backlog/${item}` : '/backlog',
          }))
        }
      />
    )
  );
}
