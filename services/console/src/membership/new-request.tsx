import { type ReactNode, useState } from 'react';
import { write } from '../api/calls';
import { useMe } from '../api/me';
import { type Closable, FormDialog } from '../ui/dialog';
import { Field, Options, textOf } from '../ui/form';

export function NewRequest({ onClose }: Closable): ReactNode {
  const teams = useMe().membership?.teams ?? [];
  const [change, setChange] = useState<'add' | 'remove'>('add');

  function send(form: FormData): Promise<{ message: string }> {
    const until = textOf(form, 'until');
    return write('createRequests', {
      body: {
        change,
        team: textOf(form, 'team'),
        emails: textOf(form, 'emails')
          .split(/[\s,;]+/)
          .filter(Boolean),
        reason: textOf(form, 'reason') || undefined,
        until: until ? new Date(until).toISOString() : undefined,
      },
    });
  }

  return (
    <FormDialog title="New request" submit="Send for approval" perform={send} onClose={onClose}>
      <Field
        label="Email addresses"
        hint="Up to 50, separated by commas or lines. Each gets a request of its own."
      >
        <textarea name="emails" required rows={2} spellCheck={false} autoCapitalize="off" />
      </Field>
      <div className="pair">
        <Field label="Change">
          <select
            value={change}
            onChange={({ target }) => setChange(target.value === 'add' ? 'add' : 'remove')}
          >
            <option value="add">Add to</option>
            <option value="remove">Remove from</option>
          </select>
        </Field>
        <Field label="Team">
          <select name="team">
            <Options values={teams} />
          </select>
        </Field>
      </div>
      {change === 'add' && (
        <Field label="Access ends" hint="Optional, in your time zone. Rookery removes them then.">
          <input name="until" type="datetime-local" max="9999-12-31T23:59" />
        </Field>
      )}
      <Field label="Reason" hint="Optional. Approvers see it.">
        <input name="reason" maxLength={1000} autoComplete="off" />
      </Field>
    </FormDialog>
  );
}
