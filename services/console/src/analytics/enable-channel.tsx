import { type ReactNode, useState } from 'react';
import { write } from '../api/calls';
import { useMe } from '../api/me';
import { labelOf } from '../text/format';
import { type Closable, FormDialog } from '../ui/dialog';
import { Field, Options, textOf } from '../ui/form';

const ID_HINTS = {
  slack: "It starts with C, and is at the foot of the channel's details.",
  teams: 'It starts with 19:, and is in the link to the channel.',
  telegram: "It starts with -, and ends the group's address in Telegram Web.",
};
type Platform = keyof typeof ID_HINTS;

export function EnableChannel({ onClose }: Closable): ReactNode {
  const teams = useMe().analytics?.teams ?? [];
  const [platform, setPlatform] = useState<Platform>('slack');

  const enable = (form: FormData): Promise<{ message: string }> =>
    write('enableChannel', {
      body: {
        platform,
        channel: textOf(form, 'channel'),
        teamsTeam: textOf(form, 'teamsTeam') || undefined,
        team: textOf(form, 'team'),
        mode: form.has('detailed') ? 'detailed' : 'aggregate',
      },
    });

  return (
    <FormDialog
      title="Enable a channel"
      submit="Announce and enable"
      perform={enable}
      onClose={onClose}
    >
      <p className="muted">
        {platform === 'telegram'
          ? 'Make the bot an admin of the group first.'
          : 'Add the bot to the public channel first.'}{' '}
        Rookery announces itself there before it reads anything.
      </p>
      <div className="pair">
        <Field label="Platform">
          <select onChange={({ target }) => setPlatform(target.value as Platform)}>
            <Options values={Object.keys(ID_HINTS)} label={labelOf} />
          </select>
        </Field>
        <Field label="Counts for team">
          <select name="team">
            <Options values={teams} />
          </select>
        </Field>
      </div>
      <Field label="Channel id" hint={ID_HINTS[platform]}>
        <input name="channel" required maxLength={200} autoComplete="off" spellCheck={false} />
      </Field>
      {platform === 'teams' && (
        <Field
          label="Id of its General channel"
          hint="Leave it empty if this is the General channel."
        >
          <input name="teamsTeam" maxLength={200} autoComplete="off" spellCheck={false} />
        </Field>
      )}
      <label className="choice">
        <input type="checkbox" name="detailed" />
        Also keep the messages, so that reports can link to threads
      </label>
    </FormDialog>
  );
}
