import { Pencil } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { type Answer, write } from '../api/calls';
import { useMay } from '../api/me';
import { useRead } from '../api/queries';
import { labelOf, numberText } from '../text/format';
import { DialogButton } from '../ui/button';
import { Composer } from '../ui/composer';
import { OutsideLink } from '../ui/links';
import { Loaded } from '../ui/loaded';
import { Facts, Page, Section } from '../ui/page';
import { PersonName } from '../ui/person';
import { Output } from '../ui/row';
import { Badge, StatusIcon } from '../ui/status';
import { Time } from '../ui/time';
import { ItemActions } from './item-actions';
import { ItemDialog } from './item-dialog';
import { categoryText, EVENT_TONES, STATUSES } from './words';

type Item = Answer<'getBacklogItem'>;

export function ItemPage({ number }: { number: number }): ReactNode {
  const query = useRead('getBacklogItem', { params: { number } });
  const mayDirect = useMay('editBacklogItem');
  const item = query.data;
  return (
    <Page
      parent={{ href: '/backlog', label: 'Backlog' }}
      title={item?.title ?? `Item #${number}`}
      lead={
        item && (
          <>
            <Badge {...STATUSES[item.state]} />
            <p>
              #{number} in {item.repository}
            </p>
          </>
        )
      }
      actions={
        item &&
        mayDirect && (
          <>
            <ItemActions item={item} />
            <DialogButton
              icon={Pencil}
              dialog={(close) => <ItemDialog item={item} onClose={close} />}
            >
              Edit
            </DialogButton>
          </>
        )
      }
    >
      <Loaded query={query}>
        {(item) => (
          <div className="with-aside">
            <div className="sections">
              {item.notes && (
                <Section title="Notes">
                  <p className="card padded prose" dir="auto">
                    {item.notes}
                  </p>
                </Section>
              )}
              {item.feedback && (
                <Section title="Feedback for the next attempt">
                  <Output text={item.feedback} />
                </Section>
              )}
              <Timeline item={item} />
              {mayDirect && <MessageForm item={item} />}
            </div>
            <Details item={item} />
          </div>
        )}
      </Loaded>
    </Page>
  );
}

function Timeline({ item }: { item: Item }): ReactNode {
  return (
    <Section title="Timeline">
      <ol className="timeline">
        {item.timeline.map(({ id, type, headline, at, text, task }) => (
          <li key={id}>
            <StatusIcon tone={EVENT_TONES[type] ?? 'plain'} />
            <div>
              <p>
                {headline}{' '}
                <small>
                  · <Time at={at} />
                  {task && (type === 'started' || type === 'found') && (
                    <>
                      {' · '}
                      <Link href={`/tasks/${task}`}>Run #{task}</Link>
                    </>
                  )}
                </small>
              </p>
              {text && (
                <p className="prose muted" dir="auto">
                  {text}
                </p>
              )}
            </div>
          </li>
        ))}
      </ol>
    </Section>
  );
}

function MessageForm({ item: { number } }: { item: Item }): ReactNode {
  async function send(text: string): Promise<undefined> {
    await write('messageBacklogItem', { params: { number }, body: { text } });
  }
  return (
    <Composer
      send={send}
      placeholder="Write a message…"
      hint="The agent reads it when it works on this."
      maxLength={5000}
    />
  );
}

function Details({ item }: { item: Item }): ReactNode {
  const { files, branch, commit, pull, task, addedBy } = item;
  const mono = (text: string): ReactNode => (
    <div key={text} className="mono">
      {text}
    </div>
  );
  return (
    <Section title="Details">
      <Facts
        facts={[
          ['Category', categoryText(item.category)],
          ['Priority', `${item.priority} of 5`],
          ['Effort', labelOf(item.effort)],
          ['Files', files.length > 0 && files.map(mono)],
          ['From', addedBy ? <PersonName {...addedBy} /> : 'A scan'],
          ['Branch', branch && mono(branch)],
          ['Commit', commit && mono(commit.slice(0, 10))],
          ['Changes', task && <Link href={`/tasks/${task}?tab=changes`}>Run #{task}</Link>],
          ['Pull request', pull && <OutsideLink url={pull.url}>#{pull.number}</OutsideLink>],
          ['Tokens', numberText(item.tokens)],
          ['Retries', numberText(item.retries)],
        ]}
      />
    </Section>
  );
}
