import type { ChannelState } from '@rookery/schemas';
import { DAY, MINUTE } from '../working-time';
import { placeInChannel, sweepChannel, type ChannelMessage } from './channel';

type Row = [thread: string, author: string | null, minutes: number, more?: Partial<ChannelMessage>];

function place(...rows: Row[]) {
  let state: ChannelState | null = null;
  const conversations = rows.map(([thread, author, minutes, more]) => {
    const message = {
      thread,
      author,
      time: minutes * MINUTE,
      mentions: [],
      inThread: false,
      ...more,
    };
    const placement = placeInChannel(state, message);
    state = placement.state;
    return placement.conversation;
  });
  return { state, conversations: conversations.join('') };
}

test('a prompt message joins the conversation, and one after a lull starts another', () => {
  expect(place(['a', 'ann', 0], ['b', 'bo', 10], ['c', 'cy', 90]).conversations).toBe('aac');
});

test('a mention reaches past other talk, in either direction', () => {
  const { conversations } = place(
    ['a', 'ann', 0, { mentions: ['di'] }],
    ['b', 'bo', 60],
    ['c', 'cy', 120],
    ['d', 'di', 121],
    ['e', 'ed', 122, { mentions: ['bo'] }],
  );
  expect(conversations).toBe('abcab');
});

test('a threaded reply and a repeat go where their first message went', () => {
  const reply: Row = ['b', 'cy', 300, { inThread: true }];
  expect(place(['a', 'ann', 0], ['b', 'bo', 1], reply, ['b', 'bo', 1]).conversations).toBe('aaaa');
});

test('a bot does not keep a conversation going', () => {
  expect(place(['a', 'ann', 0], ['b', null, 25], ['c', 'bo', 50]).conversations).toBe('abc');
});

test('a channel is forgotten within 7 days', () => {
  expect(sweepChannel(place(['a', 'ann', 0]).state!, 6 * DAY)).toBeNull();
});
