import { cloneElement, type ReactElement, type ReactNode, type Ref, useId } from 'react';
import { explain } from '../api/calls';
import { Notice } from './status';

interface FormProps {
  onSubmit: (form: FormData) => void;
  children: ReactNode;
  className?: string;
  ref?: Ref<HTMLFormElement>;
}

/** Ctrl+Enter submits it, also from a text area. */
export function Form({ onSubmit, className = 'stack', ...rest }: FormProps): ReactNode {
  return (
    <form
      {...rest}
      className={className}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(new FormData(event.currentTarget));
      }}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
        event.preventDefault();
        event.currentTarget.requestSubmit();
      }}
    />
  );
}

interface FieldProps {
  label: string;
  hint?: string;
  children: ReactElement<{ id?: string; 'aria-describedby'?: string }>;
}

export function Field({ label, hint, children }: FieldProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {cloneElement(children, { id, 'aria-describedby': hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function Options<Value extends string>({
  values,
  label = (value) => value,
}: {
  values: readonly Value[];
  label?: (value: Value) => string;
}): ReactNode {
  return values.map((value) => (
    <option key={value} value={value}>
      {label(value)}
    </option>
  ));
}

export function FormError({ error }: { error: Error | null }): ReactNode {
  return (
    error && (
      <Notice tone="bad" role="alert">
        <p className="prose">{explain(error)}</p>
      </Notice>
    )
  );
}

/** Empty for a field that the form does not have. */
export function textOf(form: FormData, name: string): string {
  const value = form.get(name);
  return typeof value === 'string' ? value.trim() : '';
}
