import { TASK_STATES } from '@rookery/schemas/api';
import { GitPullRequest, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { write } from '../api/calls';
import { useMay, useMe } from '../api/me';
import { usePages } from '../api/queries';
import { DialogButton } from '../ui/button';
import { type Closable, FormDialog } from '../ui/dialog';
import { FilterBar, NoMatches, SelectFilter, useFilters } from '../ui/filters';
import { Field, Options, textOf } from '../ui/form';
import { Empty, PagedList } from '../ui/loaded';
import { Page } from '../ui/page';
import { TaskRow } from './task-row';
import { STATUSES } from './words';

export function TasksPage(): ReactNode {
  const mayCreate = useMay('createTask');
  const filters = useFilters();
  const tasks = usePages('listTasks', { query: { state: filters.oneOf('state', TASK_STATES) } });
  return (
    <Page
      title="Coding runs"
      lead="An agent makes the change, and Rookery runs the checks."
      actions={
        mayCreate && (
          <DialogButton look="primary" icon={Plus} dialog={(close) => <NewTask onClose={close} />}>
            New task
          </DialogButton>
        )
      }
    >
      <FilterBar>
        <SelectFilter
          name="state"
          label="State"
          all="All states"
          values={TASK_STATES}
          labelOf={(state) => STATUSES[state].label}
        />
      </FilterBar>
      <PagedList
        query={tasks}
        label="Coding runs"
        row={(task) => <TaskRow key={task.number} task={task} />}
        empty={
          filters.any ? (
            <NoMatches />
          ) : (
            <Empty icon={GitPullRequest} title="No runs yet">
              Write <code>@Rookery fix the login bug in api</code> in Teams or Slack, and follow it
              here.
            </Empty>
          )
        }
      />
    </Page>
  );
}

function NewTask({ onClose }: Closable): ReactNode {
  const repositories = useMe().coding?.repositories ?? [];
  const [, navigate] = useLocation();

  async function start(form: FormData): Promise<{ message: string }> {
    const body = {
      text: textOf(form, 'text'),
      repository: textOf(form, 'repository') || undefined,
    };
    const answer = await write('createTask', { body });
    if (answer.task) navigate(`/tasks/${answer.task.number}`);
    return answer;
  }

  return (
    <FormDialog title="New task" submit="Start task" perform={start} onClose={onClose}>
      <Field
        label="What should change?"
        hint="Say what is wrong or wanted, and how to tell that it is done."
      >
        <textarea name="text" required rows={5} maxLength={20_000} />
      </Field>
      <Field label="Repository">
        <select name="repository">
          <Options values={repositories} />
          <option value="">The one that the task names</option>
        </select>
      </Field>
    </FormDialog>
  );
}
