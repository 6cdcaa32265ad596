import type { AgentView } from '@rookery/schemas/api';
import {
  FolderInput,
  type LucideIcon,
  Pause,
  Pencil,
  Play,
  RotateCcw,
  Square,
  Trash2,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { write } from '../api/calls';
import { ActionButton, DialogButton } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { Field, textOf } from '../ui/form';
import type { Perform } from '../ui/use-action';
import { PlaceFields, placeIn } from './place-fields';

interface VerbProps {
  verb: string;
  name: string;
  icon: LucideIcon;
  isDangerous?: boolean;
  perform: Perform<FormData>;
  children: ReactNode;
}

function Verb({ verb, name, icon, isDangerous, ...form }: VerbProps): ReactNode {
  const look = isDangerous ? 'danger' : 'primary';
  return (
    <DialogButton
      icon={icon}
      dialog={(close) => (
        <FormDialog
          title={`${verb} ${name}`}
          submit={`${verb} agent`}
          look={look}
          onClose={close}
          {...form}
        />
      )}
    >
      {verb}
    </DialogButton>
  );
}

export function AgentActions({ agent }: { agent: AgentView }): ReactNode {
  const [, navigate] = useLocation();
  const { name, job, status, repository, directory } = agent;
  const params = { name };
  const [isRunning, isSuspended] = [status !== 'ended', status === 'suspended'];

  const kill = isRunning && (
    <Verb
      verb="Kill"
      name={name}
      icon={Square}
      isDangerous
      perform={() => write('killAgent', { params })}
    >
      <p>Its running command is ended and its claims are freed. Its edits so far are kept.</p>
    </Verb>
  );
  if (job !== 'fleet') return kill;

  async function purge(): Promise<{ message: string }> {
    const outcome = await write('purgeAgent', { params });
    navigate('/fleet');
    return outcome;
  }

  return (
    <>
      {isRunning && (
        <ActionButton
          icon={isSuspended ? Play : Pause}
          perform={() => write(isSuspended ? 'resumeAgent' : 'suspendAgent', { params })}
        >
          {isSuspended ? 'Resume' : 'Suspend'}
        </ActionButton>
      )}
      <Verb
        verb="Rename"
        name={name}
        icon={Pencil}
        perform={(form) => write('renameAgent', { params, body: { to: textOf(form, 'to') } })}
      >
        <Field label="New name" hint="Letters, digits and hyphens.">
          <input name="to" required maxLength={32} defaultValue={name} />
        </Field>
      </Verb>
      {isRunning && (
        <Verb
          verb="Move"
          name={name}
          icon={FolderInput}
          perform={(form) => write('moveAgent', { params, body: placeIn(form) })}
        >
          <p>It keeps its conversation.</p>
          <PlaceFields repository={repository} directory={directory} />
        </Verb>
      )}
      <Verb
        verb="Restart"
        name={name}
        icon={RotateCcw}
        perform={() => write('restartAgent', { params })}
      >
        <p>It begins its task again in a new conversation, and keeps its edits.</p>
      </Verb>
      {kill || (
        <Verb verb="Purge" name={name} icon={Trash2} isDangerous perform={purge}>
          <p>Its conversations and uncommitted edits are erased for good. Its commits stay.</p>
        </Verb>
      )}
    </>
  );
}
