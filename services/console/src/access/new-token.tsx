import { ROLES, roleSchema } from '@rookery/schemas/api';
import { Copy } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { write } from '../api/calls';
import { useMe } from '../api/me';
import { labelOf } from '../text/format';
import { Button } from '../ui/button';
import { type Closable, Dialog, Done, FormDialog } from '../ui/dialog';
import { Field, Options, textOf } from '../ui/form';

export function NewToken({ onClose }: Closable): ReactNode {
  const me = useMe();
  const [secret, setSecret] = useState<string>();
  if (secret) return <Secret secret={secret} onClose={onClose} />;

  async function create(form: FormData): Promise<undefined> {
    const body = {
      name: textOf(form, 'name'),
      role: roleSchema.parse(textOf(form, 'role')),
      expiresInDays: Number(textOf(form, 'days')),
    };
    setSecret((await write('createToken', { body })).secret);
  }

  return (
    <FormDialog
      title="New API token"
      submit="Create token"
      perform={create}
      onClose={onClose}
      staysOpen
    >
      <Field label="Name" hint="What will use it.">
        <input name="name" required maxLength={100} autoComplete="off" />
      </Field>
      <div className="pair">
        <Field label="Role">
          <select name="role">
            <Options values={ROLES.slice(0, ROLES.indexOf(me.role) + 1)} label={labelOf} />
          </select>
        </Field>
        <Field label="Days until it expires">
          <input name="days" type="number" required min={1} max={366} defaultValue={90} />
        </Field>
      </div>
    </FormDialog>
  );
}

function Secret({ secret, onClose }: Closable & { secret: string }): ReactNode {
  const [result, setResult] = useState('');
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(secret);
      setResult('Copied.');
    } catch {
      setResult('The browser would not copy it. Select it, and copy it yourself.');
    }
  }

  return (
    <Dialog title="Copy your token" onClose={onClose}>
      <div className="stack">
        <p>It is shown only this once. Whoever holds it can act as you.</p>
        <div className="spread">
          <input
            className="mono"
            aria-label="Token"
            readOnly
            value={secret}
            onFocus={({ target }) => target.select()}
          />
          <Button icon={Copy} onClick={() => void copy()}>
            Copy
          </Button>
        </div>
        <small role="status">{result}</small>
        <Done onClose={onClose} />
      </div>
    </Dialog>
  );
}
