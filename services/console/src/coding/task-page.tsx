import { GitPullRequest, Square } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Answer, write } from '../api/calls';
import { useMay } from '../api/me';
import { useRead } from '../api/queries';
import { firstLine } from '../text/format';
import { DialogButton } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { useFilters } from '../ui/filters';
import { OutsideLink, RunLink } from '../ui/links';
import { Loaded } from '../ui/loaded';
import { Page, Tabs } from '../ui/page';
import { Badge, Notice } from '../ui/status';
import { Time } from '../ui/time';
import { Checks } from './checks';
import { Changes } from './diff/changes';
import { MessageBox } from './message-box';
import { TaskAside } from './task-aside';
import { Transcript } from './transcript';
import { STATUSES } from './words';

type Task = Answer<'getTask'>;

export function TaskPage({ number }: { number: number }): ReactNode {
  const query = useRead('getTask', { params: { number } });
  const task = query.data;
  return (
    <Page
      parent={{ href: '/tasks', label: 'Coding runs' }}
      title={task ? firstLine(task.text, 120) : `Task #${number}`}
      lead={
        task && (
          <>
            <Badge {...STATUSES[task.state]} />
            <p>
              #{number} in {task.repository} · <bdi>{task.requester.name}</bdi> asked{' '}
              <Time at={task.createdAt} />
            </p>
          </>
        )
      }
      actions={task && <Actions task={task} />}
    >
      <Loaded query={query}>{(task) => <Run task={task} />}</Loaded>
    </Page>
  );
}

function Actions({ task: { number, state, pull, runUrl } }: { task: Task }): ReactNode {
  const mayStop = useMay('stopTask');
  return (
    <>
      <RunLink url={runUrl} />
      <OutsideLink url={pull?.url} className="button">
        <GitPullRequest />
        {pull?.draft ? 'Draft pull request' : 'Pull request'} #{pull?.number}
      </OutsideLink>
      {mayStop && state === 'running' && (
        <DialogButton
          icon={Square}
          dialog={(close) => (
            <FormDialog
              title={`Stop task #${number}?`}
              submit="Stop task"
              look="danger"
              perform={() => write('stopTask', { params: { number } })}
              onClose={close}
            >
              <p>
                The running command is ended. The changes so far are kept, and a follow-up starts
                from them.
              </p>
            </FormDialog>
          )}
        >
          Stop
        </DialogButton>
      )}
    </>
  );
}

function Run({ task }: { task: Task }): ReactNode {
  const { number, state, note, concerns, checks } = task;
  const tab = useFilters().oneOf('tab', ['changes', 'checks']);
  const path = `/tasks/${number}`;
  return (
    <>
      {note && (
        <Notice tone={STATUSES[state].tone}>
          <p className="prose">{note}</p>
        </Notice>
      )}
      {concerns.length > 0 && (
        <Notice tone="warn">
          <strong>Needs a look</strong>
          <ul className="bullets">
            {concerns.map((concern, index) => (
              <li key={index}>{concern}</li>
            ))}
          </ul>
        </Notice>
      )}
      <Tabs
        label="Parts of the run"
        tabs={[
          { href: path, label: 'Transcript', current: !tab },
          { href: `${path}?tab=changes`, label: 'Changes', current: tab === 'changes' },
          {
            href: `${path}?tab=checks`,
            label: 'Checks',
            current: tab === 'checks',
            count: checks.length,
          },
        ]}
      />
      {tab === 'changes' && <Changes number={number} />}
      {/* Only hidden, so that a message that is half written survives a look at the changes. */}
      <div className="with-aside" hidden={tab === 'changes'}>
        <div className="stack conversation">
          {tab === 'checks' && <Checks checks={checks} />}
          {!tab && <Transcript task={task} />}
          <MessageBox task={task} />
        </div>
        <TaskAside task={task} />
      </div>
    </>
  );
}
