import { useId, useLayoutEffect, useRef, type ReactNode, type SubmitEvent } from 'react';

interface DialogProps {
  title: string;
  /** Without it, the dialog can only be closed. */
  acceptLabel?: string;
  cancelLabel?: string;
  onAccept(form: FormData): void;
  onCancel(): void;
  children: ReactNode;
}

export function Dialog(props: DialogProps): ReactNode {
  const { title, acceptLabel, cancelLabel = 'Cancel', onAccept, onCancel, children } = props;
  const heading = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closing before removal gives the focus back to the button that opened it.
    return () => element?.close();
  }, []);

  const submit = (event: SubmitEvent<HTMLFormElement>) => {
    event.preventDefault();
    onAccept(new FormData(event.currentTarget));
  };
  return (
    <dialog ref={dialog} aria-labelledby={heading} onCancel={onCancel}>
      <form onSubmit={submit}>
        <h3 id={heading}>{title}</h3>
        {children}
        <footer>
          <button type="button" className="button" onClick={onCancel}>
            {cancelLabel}
          </button>
          {acceptLabel && <button className="button primary">{acceptLabel}</button>}
        </footer>
      </form>
    </dialog>
  );
}
