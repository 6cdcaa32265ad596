import type { ReactNode } from 'react';
import { useMay, useMe } from '../api/me';
import { Notifier } from '../notifications/notifier';
import { firstLine } from '../text/format';
import { ASKS } from './words';

/** An agent waits until it is answered, so those who can answer are told. */
export function FleetNotifier(): ReactNode {
  const { fleet } = useMe();
  const mayAnswer = useMay('answerAttention');
  if (!fleet || !mayAnswer) return null;
  return (
    <Notifier
      route="listAttention"
      call={{}}
      announcements={({ items }) =>
        items.map(({ number, agent, repository, kind, text }) => ({
          id: `fleet-${number}`,
          title: `${agent} in ${repository} ${ASKS[kind]}`,
          body: firstLine(text, 120),
          href: '/fleet',
        }))
      }
    />
  );
}
