import {
  type BacklogItemView,
  CATEGORIES,
  type Category,
  type Effort,
  EFFORTS,
} from '@rookery/schemas/api';
import type { ReactNode } from 'react';
import { write } from '../api/calls';
import { useMe } from '../api/me';
import { labelOf } from '../text/format';
import { type Closable, FormDialog } from '../ui/dialog';
import { Field, Options, textOf } from '../ui/form';
import { categoryText } from './words';

/** Edits `item`, or adds one. */
export function ItemDialog({ item, onClose }: Closable & { item?: BacklogItemView }): ReactNode {
  const repositories = useMe().backlog?.repositories ?? [];

  function save(form: FormData): Promise<{ message: string }> {
    const body = {
      title: textOf(form, 'title'),
      notes: textOf(form, 'notes'),
      category: textOf(form, 'category') as Category,
      priority: Number(textOf(form, 'priority')),
      effort: textOf(form, 'effort') as Effort,
      files: textOf(form, 'files')
        .split('\n')
        .map((line) => line.trim())
        .filter(Boolean),
    };
    return item
      ? write('editBacklogItem', { params: { number: item.number }, body })
      : write('addBacklogItem', { body: { ...body, repository: textOf(form, 'repository') } });
  }

  return (
    <FormDialog
      title={item ? `Edit item #${item.number}` : 'Add an item'}
      submit="Save"
      perform={save}
      onClose={onClose}
    >
      <Field label="Title">
        <input name="title" required maxLength={200} defaultValue={item?.title} />
      </Field>
      <Field label="Notes" hint="What is wrong or wanted, and how to tell that it is done.">
        <textarea name="notes" rows={4} maxLength={10_000} defaultValue={item?.notes} />
      </Field>
      <div className="pair">
        <Field label="Repository">
          <select name="repository" disabled={item !== undefined}>
            <Options values={item ? [item.repository] : repositories} />
          </select>
        </Field>
        <Field label="Category">
          <select name="category" defaultValue={item?.category ?? 'general'}>
            <Options values={CATEGORIES} label={categoryText} />
          </select>
        </Field>
        <Field label="Priority">
          <select name="priority" defaultValue={item?.priority ?? 3}>
            <Options
              values={['1', '2', '3', '4', '5']}
              label={(one) => (one === '1' ? '1, the most urgent' : one)}
            />
          </select>
        </Field>
        <Field label="Effort">
          <select name="effort" defaultValue={item?.effort ?? 'medium'}>
            <Options values={EFFORTS} label={labelOf} />
          </select>
        </Field>
      </div>
      <Field label="Files" hint="One path on each line.">
        <textarea name="files" rows={2} defaultValue={item?.files.join('\n')} />
      </Field>
    </FormDialog>
  );
}
