import { type ReactNode, useId } from 'react';
import { useMe } from '../api/me';
import { Field, Options, textOf } from '../ui/form';

type Place = { repository?: string; directory?: string };

/** It takes any name, since an organisation's repositories are not all listed. */
export function RepositoryField({ repository }: Place): ReactNode {
  const known = useMe().coding?.repositories ?? [];
  const list = useId();
  return (
    <>
      <Field label="Repository">
        <input name="repository" required list={list} defaultValue={repository ?? known[0]} />
      </Field>
      <datalist id={list}>
        <Options values={known} />
      </datalist>
    </>
  );
}

export function PlaceFields({ repository, directory }: Place): ReactNode {
  return (
    <>
      <RepositoryField repository={repository} />
      <Field label="Directory" hint="Optional. It can change files only in here.">
        <input name="directory" maxLength={200} defaultValue={directory} />
      </Field>
    </>
  );
}

export function placeIn(form: FormData): Place {
  return {
    repository: textOf(form, 'repository'),
    directory: textOf(form, 'directory') || undefined,
  };
}
