import { useState, type ReactNode } from 'react';
import { cast } from '../../src/directory/cast';
import type { Current } from '../../src/playground/protocol';
import type { SlackMessage } from '../../src/slack/workspace';
import { Composer } from '../chat/composer';
import { OutcomeLine, Pane, personOptions, Picker, type PlatformProps } from '../chat/pane';
import { Threads, type Post } from '../chat/threads';
import { useOutcome } from '../use-simulator';
import { Modal } from './modal';
import { SlackBody } from './slack-body';
import { SlackNames } from './slack-text';
import './slack.css';

const EMPTY = {
  approvals: {
    title: 'Cards arrive here',
    hint: 'Ask for something in Engineering, then approve or reject it as Ada.',
  },
  team: { title: 'Nothing here yet', hint: 'People can ask in Slack too. Try an example below.' },
};

export function SlackPane({ snapshot, act, onOpenTeam }: PlatformProps): ReactNode {
  const [person, setPerson] = useState(cast.people.ada.directoryId);
  const [channel, setChannel] = useState<string>(cast.slack.adminChannel);
  const [replyingTo, setReplyingTo] = useState<Post>();
  const { outcome, send, clear } = useOutcome(act);

  const viewer = snapshot.people.find(({ directoryId }) => directoryId === person);
  const teamOf = (id: string) => snapshot.teams.find(({ slackChannel }) => slackChannel === id);
  const openChannel = (id: string) => {
    const team = teamOf(id);
    if (team) onOpenTeam(team.groupId);
    setChannel(id);
    setReplyingTo(undefined);
    clear();
  };
  const postsOf = (messages: Current<SlackMessage>[], onlyForYou: boolean): Post[] =>
    messages
      .filter((message) => message.channel === channel)
      .map(({ ts, raw, ...message }) => ({
        ...message,
        id: ts,
        onlyForYou,
        body: (
          <SlackBody
            content={raw}
            onPress={(button) =>
              send({ type: 'slack.click', person, channel, message: ts, button })
            }
          />
        ),
      }));

  const channels = snapshot.slackChannels.map(({ id, name }) => ({ value: id, text: `#${name}` }));
  const pickers = (
    <>
      <Picker label="Channel" value={channel} options={channels} onChange={openChannel} />
      <Picker label="Acting as" value={person} options={personOptions} onChange={setPerson} />
    </>
  );
  return (
    <SlackNames value={snapshot.slackNames}>
      <Pane platform="Slack" pickers={pickers}>
        <Threads
          key={channel}
          label="Conversation"
          posts={[
            ...postsOf(snapshot.slackMessages, false),
            ...postsOf(viewer?.slackEphemerals ?? [], true),
          ]}
          empty={teamOf(channel) ? EMPTY.team : EMPTY.approvals}
          onReply={setReplyingTo}
        />
        <OutcomeLine outcome={outcome} />
        <Composer
          withExamples={Boolean(teamOf(channel))}
          replyingTo={replyingTo}
          onLeaveThread={() => setReplyingTo(undefined)}
          onSend={(text) =>
            send({ type: 'slack.mention', person, channel, text, thread: replyingTo?.id })
          }
        />
        {viewer?.slackModal && (
          <Modal
            modal={viewer.slackModal}
            problem={outcome.problem}
            onSubmit={(text) => send({ type: 'slack.submitModal', person, text })}
            onClose={() => send({ type: 'slack.closeModal', person })}
          />
        )}
      </Pane>
    </SlackNames>
  );
}
