import type { ReactNode } from 'react';
import type { Answer } from '../api/calls';
import { useRead } from '../api/queries';
import { momentText } from '../text/format';
import { RunLink } from '../ui/links';
import { Loaded } from '../ui/loaded';
import { Facts, Page, Section } from '../ui/page';
import { PersonName } from '../ui/person';
import { Badge, Notice, StatusIcon } from '../ui/status';
import { Time } from '../ui/time';
import { Decisions } from './decisions';
import { statusOf, stepOf, titleOf } from './words';

type Request = Answer<'getRequest'>;

export function RequestPage({ number }: { number: number }): ReactNode {
  const query = useRead('getRequest', { params: { number } });
  const request = query.data;
  return (
    <Page
      parent={{ href: '/requests', label: 'Requests' }}
      title={request ? titleOf(request) : `Request #${number}`}
      lead={
        request && (
          <>
            <Badge {...statusOf(request)} />
            <p>
              #{number} · {request.summary}
            </p>
          </>
        )
      }
      actions={
        request && (
          <>
            <RunLink url={request.runUrl} />
            <Decisions request={request} />
          </>
        )
      }
    >
      <Loaded query={query}>
        {(request) => (
          <div className="with-aside">
            <div className="sections">
              {request.problem && (
                <Notice tone="warn">
                  <strong>Fix this, then retry</strong>
                  <p className="prose">{request.problem}</p>
                </Notice>
              )}
              {request.text && (
                <Section title="What was asked">
                  <blockquote className="card padded prose" dir="auto">
                    {request.text}
                  </blockquote>
                </Section>
              )}
              <Timeline request={request} />
            </div>
            <Details request={request} />
          </div>
        )}
      </Loaded>
    </Page>
  );
}

function Timeline({ request }: { request: Request }): ReactNode {
  return (
    <Section title="Timeline">
      <ol className="timeline">
        {request.timeline.map((entry) => {
          const { text, tone, quote } = stepOf(entry, request);
          return (
            <li key={entry.id}>
              <StatusIcon tone={tone} />
              <div>
                <p>
                  {text}{' '}
                  <small>
                    · <Time at={entry.at} />
                  </small>
                </p>
                {quote && (
                  <p className="prose muted" dir="auto">
                    {quote}
                  </p>
                )}
              </div>
            </li>
          );
        })}
      </ol>
    </Section>
  );
}

function Details({ request }: { request: Request }): ReactNode {
  const { subject, approvals, quorum, state, accessEndsAt } = request;
  const approvers = approvals.map((person, index) => <PersonName key={index} {...person} />);
  return (
    <Section title="Details">
      <Facts
        facts={[
          [subject.guest ? 'Guest' : 'Person', <PersonName {...subject} />],
          ['Team', request.team],
          ['Access', request.change === 'add' && (request.access ?? 'With no end')],
          ['Access ends', accessEndsAt && momentText(accessEndsAt)],
          ['Asked by', <PersonName {...request.requester} />],
          ['Asked on', momentText(request.createdAt)],
          ['Approvals', state === 'pending' && `${approvals.length} of ${quorum}`],
          ['Approved by', approvers.length > 0 && approvers],
          ['Expires', state === 'pending' && <Time at={request.expiresAt} />],
        ]}
      />
    </Section>
  );
}
