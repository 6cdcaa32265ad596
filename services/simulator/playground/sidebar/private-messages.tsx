import { useState, type ReactNode } from 'react';
import { cast } from '../../src/directory/cast';
import type { Action, PersonView, Snapshot } from '../../src/playground/protocol';
import { OutcomeLine, personOptions, Picker } from '../chat/pane';
import { SlackBody } from '../slack/slack-body';
import { SlackNames } from '../slack/slack-text';
import { TeamsBody } from '../teams/teams-body';
import { useOutcome, type Act } from '../use-simulator';

interface Item {
  source: 'Slack' | 'Teams' | 'Mail';
  id: string;
  at: number;
  body: ReactNode;
}

export function PrivateMessages({ snapshot, act }: { snapshot: Snapshot; act: Act }): ReactNode {
  const [person, setPerson] = useState(cast.people.ada.directoryId);
  const { outcome, send, clear } = useOutcome(act);
  const viewer = snapshot.people.find(({ directoryId }) => directoryId === person);
  const items = viewer ? itemsOf(viewer, send).sort((a, b) => b.at - a.at) : [];
  const choose = (id: string) => {
    setPerson(id);
    clear();
  };

  return (
    <section className="panel inbox" aria-label="Private messages and mail">
      <h2>
        Private messages and mail <span className="count">{items.length}</span>
      </h2>
      <Picker label="Sent to" value={person} options={personOptions} onChange={choose} />
      {items.length === 0 && <p className="caption">Reports and private notices arrive here.</p>}
      <SlackNames value={snapshot.slackNames}>
        <ul aria-live="polite">
          {items.map(({ source, id, at, body }) => (
            <li key={`${person} ${source} ${id}`} className={source.toLowerCase()}>
              <small>
                {source}, {new Date(at).toLocaleTimeString(undefined, { timeStyle: 'short' })}
              </small>
              {body}
            </li>
          ))}
        </ul>
      </SlackNames>
      <OutcomeLine outcome={outcome} />
    </section>
  );
}

function itemsOf(viewer: PersonView, send: (action: Action) => void): Item[] {
  const person = viewer.directoryId;
  const slack = viewer.slackChat.map(({ ts: message, channel, postedAt, raw }): Item => ({
    source: 'Slack',
    id: message,
    at: postedAt,
    body: (
      <SlackBody
        content={raw}
        onPress={(button) => send({ type: 'slack.click', person, channel, message, button })}
      />
    ),
  }));
  const teams = viewer.teamsChat.map(({ id: message, channel, postedAt, raw }): Item => ({
    source: 'Teams',
    id: message,
    at: postedAt,
    body: (
      <TeamsBody
        activity={raw}
        onAction={(button, inputs) =>
          send({ type: 'teams.click', person, channel, message, button, inputs })
        }
      />
    ),
  }));
  const mail = viewer.mail.map(({ subject, text, receivedAt }, index): Item => ({
    source: 'Mail',
    id: String(index),
    at: receivedAt,
    body: (
      <details>
        <summary>{subject}</summary>
        {text}
      </details>
    ),
  }));
  return [...slack, ...teams, ...mail];
}
