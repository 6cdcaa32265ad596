import type { TaskView } from '@rookery/schemas/api';
import { GitPullRequest, GitPullRequestDraft } from 'lucide-react';
import type { ReactNode } from 'react';
import { firstLine, labelOf } from '../text/format';
import { OutsideLink, RunLink } from '../ui/links';
import { Row } from '../ui/row';
import { Badge } from '../ui/status';
import { Time } from '../ui/time';
import { STATUSES } from './words';

export function TaskRow({ task }: { task: TaskView }): ReactNode {
  const { number, text, repository, requester, state, steps, pull } = task;
  const step = steps.findLast(({ status }) => status === 'running');
  return (
    <Row
      href={`/tasks/${number}`}
      title={
        <>
          <span className="serial">#{number}</span> <bdi>{firstLine(text)}</bdi>
        </>
      }
      detail={
        <>
          {repository} · <bdi>{requester.name}</bdi> asked <Time at={task.createdAt} />
          {step && ` · ${labelOf(step.name)}`}
        </>
      }
    >
      {pull && (
        <OutsideLink
          url={pull.url}
          className="button quiet"
          aria-label={`Pull request #${pull.number}`}
        >
          {pull.draft ? <GitPullRequestDraft /> : <GitPullRequest />}#{pull.number}
        </OutsideLink>
      )}
      <Badge {...STATUSES[state]} />
      <RunLink url={task.runUrl} of={`task #${number}`} />
    </Row>
  );
}
