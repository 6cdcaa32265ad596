import type { RequestView } from '@rookery/schemas/api';
import type { ReactNode } from 'react';
import { RunLink } from '../ui/links';
import { Row } from '../ui/row';
import { Badge } from '../ui/status';
import { Time } from '../ui/time';
import { Decisions } from './decisions';
import { statusOf, titleOf } from './words';

interface RequestRowProps {
  request: RequestView;
  checkbox?: ReactNode;
  /** Offers the decisions, and shows what they rest on. */
  decidable?: boolean;
}

export function RequestRow({ request, checkbox, decidable }: RequestRowProps): ReactNode {
  const { number, subject, requester, access, state, accessEndsAt, problem, reason } = request;
  const status = statusOf(request);
  const why = problem ?? (state === 'failed' ? request.summary : reason && `“${reason}”`);
  return (
    <Row
      lead={checkbox}
      href={`/requests/${number}`}
      title={
        <>
          <span className="serial">#{number}</span> {titleOf(request)}
          {access && <span className="muted"> {access}</span>}
        </>
      }
      detail={
        <>
          {subject.guest && <span className="tag">Guest</span>}
          {subject.name && `${subject.email} · `}
          {state === 'active' && accessEndsAt ? (
            <>
              ends <Time at={accessEndsAt} />
            </>
          ) : (
            <>
              <bdi>{requester.name}</bdi> asked <Time at={request.createdAt} />
            </>
          )}
          {state === 'pending' &&
            request.quorum > 1 &&
            ` · ${request.approvals.length} of ${request.quorum} approvals`}
        </>
      }
      note={decidable && why && <p className="two-lines">{why}</p>}
    >
      {!(decidable && state === 'pending') && <Badge {...status} />}
      {decidable && <Decisions request={request} inRow />}
      <RunLink url={request.runUrl} of={`request #${number}`} />
    </Row>
  );
}
