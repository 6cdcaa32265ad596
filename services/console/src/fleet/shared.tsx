import { BookOpen, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Answer, write } from '../api/calls';
import { useMay, useMe } from '../api/me';
import { useRead } from '../api/queries';
import { firstLine, labelOf } from '../text/format';
import { ActionButton, DialogButton } from '../ui/button';
import { type Closable, FormDialog } from '../ui/dialog';
import { Field, textOf } from '../ui/form';
import { Empty, Loaded } from '../ui/loaded';
import { Section } from '../ui/page';
import { Row } from '../ui/row';
import { Time } from '../ui/time';
import { RepositoryField } from './place-fields';

type Knowledge = Answer<'getSharedKnowledge'>;
type Kind = 'note' | 'page';

export function Shared(): ReactNode {
  return (
    <Loaded query={useRead('getSharedKnowledge', {})}>
      {({ crews, context }) => (
        <div className="sections">
          <Context context={context} />
          {crews.map((crew) => (
            <Board key={crew.branch} crew={crew} />
          ))}
        </div>
      )}
    </Loaded>
  );
}

function Context({ context }: Pick<Knowledge, 'context'>): ReactNode {
  const mayChange = useMay('addSharedContext');
  const adder = (kind: Kind): ReactNode => (
    <DialogButton icon={Plus} dialog={(close) => <NewContext kind={kind} onClose={close} />}>
      Add {kind}
    </DialogButton>
  );
  return (
    <Section
      title="Context from people"
      aside={
        mayChange && (
          <>
            {adder('note')}
            {adder('page')}
          </>
        )
      }
    >
      <div className="card">
        {context.length === 0 ? (
          <Empty icon={BookOpen} title="Nothing yet">
            Every agent on a repository reads its notes and pages.
          </Empty>
        ) : (
          <ul aria-label="Context">
            {context.map(({ number, repository, url, text, by }) => (
              <Row
                key={number}
                title={url ?? `Note ${number}`}
                detail={`${repository} · added by ${by}`}
                note={url ? firstLine(text, 200) : <p className="prose">{text}</p>}
              >
                {mayChange && (
                  <ActionButton
                    look="quiet"
                    aria-label={`Remove context ${number}`}
                    perform={() => write('removeSharedContext', { params: { number } })}
                  >
                    Remove
                  </ActionButton>
                )}
              </Row>
            ))}
          </ul>
        )}
      </div>
    </Section>
  );
}

function NewContext({ kind, onClose }: Closable & { kind: Kind }): ReactNode {
  const hosts = useMe().fleet?.pageHosts.join(', ');
  const add = (form: FormData) =>
    write('addSharedContext', {
      body: { kind, repository: textOf(form, 'repository'), content: textOf(form, 'content') },
    });
  return (
    <FormDialog title={`Add a ${kind}`} submit="Add" perform={add} onClose={onClose}>
      {kind === 'note' ? (
        <Field label="Note">
          <textarea name="content" required rows={5} maxLength={20_000} />
        </Field>
      ) : (
        <Field
          label="Address"
          hint={hosts ? `Allowed hosts: ${hosts}` : 'No host is allowed yet: see fleet.pageHosts.'}
        >
          <input name="content" type="url" required />
        </Field>
      )}
      <RepositoryField />
    </FormDialog>
  );
}

function Board({ crew }: { crew: Knowledge['crews'][number] }): ReactNode {
  const { repository, branch, board } = crew;
  return (
    <Section title={`From the agents in ${repository}`} count={board.length}>
      <p className="muted">
        They commit to <code>{branch}</code>. This is cleared when the last of them leaves.
      </p>
      {board.length > 0 && (
        <ul className="card" aria-label={`Shared in ${repository}`}>
          {board.toReversed().map(({ kind, by, text, at }, index) => (
            <Row
              key={index}
              title={`${labelOf(kind)}, from ${by}`}
              note={<p className="prose">{text}</p>}
            >
              <small>
                <Time at={at} />
              </small>
            </Row>
          ))}
        </ul>
      )}
    </Section>
  );
}
