import { LoaderCircle, type LucideIcon } from 'lucide-react';
import { type ComponentProps, type ReactNode, useState } from 'react';
import { explain } from '../api/calls';
import { toast } from './toasts';
import { type Perform, useAction } from './use-action';

export interface ButtonProps extends ComponentProps<'button'> {
  look?: 'primary' | 'danger' | 'quiet';
  icon?: LucideIcon;
  busy?: boolean;
}

export function Button({ look, icon, busy, children, ...rest }: ButtonProps): ReactNode {
  const Icon = busy ? LoaderCircle : icon;
  // A button that is really disabled would drop the keyboard's focus.
  return (
    <button type="button" className={`button ${look ?? ''}`} aria-disabled={busy} {...rest}>
      {Icon && <Icon className={busy ? 'spinning' : undefined} />}
      {children}
    </button>
  );
}

/** Acts at once, and says how it went. */
export function ActionButton({
  perform,
  ...rest
}: ButtonProps & { perform: Perform<void> }): ReactNode {
  const { start, busy } = useAction(perform, {
    onError: (error) => toast(explain(error), { failed: true }),
  });
  // By the second half of a double click, another row may have moved under the pointer.
  return <Button {...rest} busy={busy} onClick={({ detail }) => detail < 2 && start()} />;
}

export function DialogButton({
  dialog,
  ...rest
}: ButtonProps & { dialog: (close: () => void) => ReactNode }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button {...rest} aria-haspopup="dialog" onClick={() => setOpen(true)} />
      {open && dialog(() => setOpen(false))}
    </>
  );
}
