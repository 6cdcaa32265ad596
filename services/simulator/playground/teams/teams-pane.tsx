import { useState, type ReactNode } from 'react';
import { cast } from '../../src/directory/cast';
import type { Current } from '../../src/playground/protocol';
import type { TeamsMessage } from '../../src/teams/conversations';
import { Composer } from '../chat/composer';
import { OutcomeLine, Pane, personOptions, Picker, type PlatformProps } from '../chat/pane';
import { Threads, type Post } from '../chat/threads';
import { useOutcome } from '../use-simulator';
import { TeamsBody } from './teams-body';
import './teams.css';

const CHAT = 'chat';

const EMPTY = {
  general: {
    title: 'Start here',
    hint: 'Pick an example below and send it. Rookery answers in the thread.',
  },
  approvals: {
    title: 'No cards yet',
    hint: 'A team whose approvers work in Teams gets its cards here. Try a request in Design.',
  },
  chat: { title: 'No private messages', hint: 'What Rookery tells this person alone shows here.' },
};

export function TeamsPane({ snapshot, act, onOpenTeam }: PlatformProps): ReactNode {
  const [person, setPerson] = useState(cast.people.rita.directoryId);
  const [channel, setChannel] = useState(cast.teams.engineering.teamsChannel);
  const [replyingTo, setReplyingTo] = useState<Post>();
  const [chatReadAt, setChatReadAt] = useState(Date.now);
  const { outcome, send, clear } = useOutcome(act);

  const chat = snapshot.people.find(({ directoryId }) => directoryId === person)?.teamsChat ?? [];
  const channels = snapshot.teams.flatMap(({ name, groupId, ...team }) => [
    { value: team.teamsChannel, text: `${name} / General`, groupId, empty: EMPTY.general },
    {
      value: team.teamsApprovalChannel,
      text: `${name} / Approvals`,
      groupId,
      empty: EMPTY.approvals,
    },
  ]);
  const current = channels.find(({ value }) => value === channel);
  const messages = current ? snapshot.teamsMessages.filter((one) => one.channel === channel) : chat;

  // Rookery refuses a click in a private chat, which a newcomer would not think to open.
  const unread = current && chat.findLast(({ postedAt }) => postedAt > chatReadAt);
  const dismissNotices = () => {
    clear();
    setChatReadAt(Date.now());
  };
  const openChannel = (id: string) => {
    const groupId = channels.find(({ value }) => value === id)?.groupId;
    if (groupId) onOpenTeam(groupId);
    setChannel(id);
    setReplyingTo(undefined);
    dismissNotices();
  };
  const becomePerson = (id: string) => {
    setPerson(id);
    dismissNotices();
  };
  const bodyOf = ({ id: message, channel, raw }: Current<TeamsMessage>) => (
    <TeamsBody
      activity={raw}
      onAction={(button, inputs) =>
        send({ type: 'teams.click', person, channel, message, button, inputs })
      }
    />
  );

  const places = [...channels, { value: CHAT, text: `Chat with Rookery (${chat.length})` }];
  const pickers = (
    <>
      <Picker label="Channel" value={channel} options={places} onChange={openChannel} />
      <Picker label="Asking as" value={person} options={personOptions} onChange={becomePerson} />
    </>
  );
  return (
    <Pane platform="Teams" pickers={pickers}>
      <Threads
        key={channel}
        label="Conversation"
        posts={messages.map((message) => ({ ...message, body: bodyOf(message) }))}
        empty={current?.empty ?? EMPTY.chat}
        onReply={current && setReplyingTo}
      />
      <OutcomeLine outcome={{ ...outcome, notice: unread?.plainText ?? outcome.notice }} />
      {current && (
        <Composer
          withExamples
          replyingTo={replyingTo}
          onLeaveThread={() => setReplyingTo(undefined)}
          onSend={(text) =>
            send({ type: 'teams.mention', person, channel, text, thread: replyingTo?.id })
          }
        />
      )}
    </Pane>
  );
}
