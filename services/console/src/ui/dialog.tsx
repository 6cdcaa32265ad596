import { X } from 'lucide-react';
import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { Button, type ButtonProps } from './button';
import { Form, FormError } from './form';
import { type Perform, useAction } from './use-action';

export interface Closable {
  onClose: () => void;
}

interface DialogProps extends Closable {
  title: string;
  children: ReactNode;
  className?: string;
}

/** Open for as long as it is mounted. */
export function Dialog({ title, children, className, onClose }: DialogProps): ReactNode {
  const element = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // Closing it before it is removed gives the focus back to what opened it.
    return () => dialog?.close();
  }, []);

  return (
    <dialog ref={element} className={className} aria-labelledby={heading} onClose={onClose}>
      <h2 id={heading}>{title}</h2>
      {children}
      <button className="button quiet icon dialog-close" aria-label="Close" onClick={onClose}>
        <X />
      </button>
    </dialog>
  );
}

interface FormDialogProps extends DialogProps {
  submit: string;
  look?: ButtonProps['look'];
  perform: Perform<FormData>;
  /** For a form that is followed by its result. */
  staysOpen?: boolean;
}

/** A failure is shown in the dialog, which keeps what was typed. */
export function FormDialog(props: FormDialogProps): ReactNode {
  const { title, children, submit, look = 'primary', perform, onClose, staysOpen } = props;
  const { start, busy, error } = useAction(perform, { onDone: staysOpen ? undefined : onClose });
  return (
    <Dialog title={title} onClose={onClose}>
      <Form onSubmit={start}>
        {children}
        <FormError error={error} />
        <div className="dialog-actions">
          <Button onClick={onClose}>Go back</Button>
          <Button type="submit" look={look} busy={busy}>
            {submit}
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}

/** The foot of a dialog that only tells. */
export function Done({ onClose }: Closable): ReactNode {
  return (
    <div className="dialog-actions">
      <Button look="primary" onClick={onClose}>
        Done
      </Button>
    </div>
  );
}
