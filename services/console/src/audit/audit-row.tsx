import type { AuditEntryView } from '@rookery/schemas/api';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { fieldsOf } from '../text/fields';
import { labelOf, momentText, placeText } from '../text/format';
import { RunLink } from '../ui/links';
import { Facts } from '../ui/page';
import { Disclosure } from '../ui/row';

const ITEMS: Record<string, { noun: string; path?: string }> = {
  membership: { noun: 'Request', path: '/requests' },
  coding: { noun: 'Task', path: '/tasks' },
  plans: { noun: 'Plan run' },
  backlog: { noun: 'Item', path: '/backlog' },
  fleet: { noun: 'Task', path: '/tasks' },
  analytics: { noun: 'Report' },
};

export function AuditRow({ entry }: { entry: AuditEntryView }): ReactNode {
  const { at, job, action, actor, via, number, details, runUrl } = entry;
  const { noun = '', path } = ITEMS[job] ?? {};
  const item = number !== null && `${noun} #${number}`;
  const summary = (
    <>
      <time dateTime={at}>{momentText(at)}</time>
      <span className="strong one-line">{labelOf(action)}</span>
      <span className="one-line">
        <bdi>{actor?.name ?? 'Rookery'}</bdi>
        {via && <span className="muted"> {placeText(via)}</span>}
      </span>
    </>
  );
  return (
    <li className="audit-entry">
      <Disclosure summary={summary}>
        {() => (
          <Facts
            facts={[
              ['Time', at],
              ['Job', labelOf(job)],
              ['Actor', actor?.email],
              ...fieldsOf(details),
            ]}
          />
        )}
      </Disclosure>
      <div className="audit-item">
        {item && path ? (
          <Link href={`${path}/${number}`}>{item}</Link>
        ) : (
          <span>{item || labelOf(job)}</span>
        )}
        <RunLink url={runUrl} of={item || 'its run'} />
      </div>
    </li>
  );
}
