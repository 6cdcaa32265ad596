import { digest } from '@rookery/runtime';
import type { ChannelActivity, ChannelPost, Mention, Place } from '@rookery/schemas';
import { createHash, timingSafeEqual } from 'node:crypto';
import {
  header,
  parsePayload,
  type Received,
  type WebhookReceiver,
  WebhookRefusal,
  type WebhookRequest,
} from '../chat';
import type { TelegramApi } from './api';
import { choiceIn } from './render';
import {
  handleOf,
  isWritten,
  type Message,
  nameOf,
  personBehind,
  type Press,
  updateSchema,
  type User,
} from './updates';
import { commandText, mentioned, ownWords, type Piece } from './words';

const GROUPS = ['group', 'supergroup'];

const sha256 = (text: string): Buffer => createHash('sha256').update(text).digest();
const placeOf = (chat: number): Place => ({ platform: 'telegram', channel: String(chat) });

export class TelegramReceiver implements WebhookReceiver {
  constructor(
    private readonly api: TelegramApi,
    private readonly secret: string,
  ) {}

  async receive(request: WebhookRequest): Promise<Received> {
    const given = header(request, 'x-telegram-bot-api-secret-token');
    if (!given || !timingSafeEqual(sha256(given), sha256(this.secret)))
      throw new WebhookRefusal(401, 'The secret token is missing or wrong.');

    const update = parsePayload(updateSchema, request.body.toString());
    if (update.callback_query) return readPress(update.callback_query);
    const message = update.message ?? update.edited_message;
    const isEdit = !update.message;
    if (message && GROUPS.includes(message.chat.type)) return this.#inGroup(message, isEdit);
    return message?.chat.type === 'private' && !isEdit ? welcome(message) : {};
  }

  async #inGroup(message: Message, isEdit: boolean): Promise<Received> {
    const {
      chat,
      migrate_from_chat_id: from = chat.id,
      migrate_to_chat_id: to = chat.id,
    } = message;
    if (from !== to) return { move: { from: placeOf(from), to: placeOf(to) } };
    if (!isWritten(message) || message.from?.id === this.api.botId) return {};

    const words = ownWords(message);
    const named = words.flatMap((piece) => mentioned(piece)?.id ?? []);
    const bot = named.length > 0 && handleOf({ username: await this.api.username() });
    if (!bot || !named.includes(bot)) return { activity: readActivity(message, words, isEdit) };
    const sender = personBehind(message);
    return sender && !isEdit ? { event: readMention(message, sender, words, bot) } : {};
  }
}

function readMention(message: Message, sender: User, words: Piece[], botId: string): Mention {
  const { chat, message_id: id, message_thread_id: topic, is_topic_message } = message;
  return {
    type: 'mention',
    // Not the update's id, which starts afresh after a silent week.
    key: digest('telegram', String(chat.id), String(id)),
    at: Date.now(),
    place: { ...placeOf(chat.id), thread: is_topic_message ? `${topic}/${id}` : String(id) },
    sender: { id: String(sender.id), name: nameOf(sender) },
    body: { platform: 'telegram', text: commandText(words, botId), botId },
  };
}

function readActivity(message: Message, words: Piece[], isEdit: boolean): ChannelActivity {
  const { chat, message_id, date, edit_date = date } = message;
  const people = words.flatMap((piece) => mentioned(piece) ?? []).filter(({ bot }) => !bot);
  const { thread, replyTo } = readReply(message);
  const said = {
    place: { ...placeOf(chat.id), ...(thread && { thread }) },
    id: String(message_id),
    text: words
      .map(({ text }) => text)
      .join('')
      .trim(),
    mentions: [...new Set(people.map(({ id }) => id))],
  };
  if (isEdit) return { type: 'edit', ...said, time: edit_date * 1000 };
  const person = personBehind(message);
  const author = person ? (handleOf(person) ?? String(person.id)) : null;
  return { type: 'post', ...said, time: date * 1000, author, ...(replyTo && { replyTo }) };
}

/** Only a supergroup that is no forum names the first message of a chain of replies. */
function readReply(message: Message): Pick<ChannelPost, 'replyTo'> & Pick<Place, 'thread'> {
  const { reply_to_message: parent, message_thread_id: root, is_topic_message } = message;
  // Each post in a topic looks like a reply to its opener.
  if (!parent || parent.forum_topic_created) return {};
  return root && !is_topic_message
    ? { thread: String(root) }
    : { replyTo: String(parent.message_id) };
}

/** The response ends the button's spinner, at no cost of a call. */
function readPress({ id, from, message, data }: Press): Received {
  const response = { method: 'answerCallbackQuery', callback_query_id: id };
  const choice = choiceIn(data);
  if (!choice) return { response };
  const sender = { id: String(from.id), name: nameOf(from) };
  const [key, place] = [digest('telegram', 'press', id), placeOf(message.chat.id)];
  return { response, event: { type: 'click', key, at: Date.now(), place, sender, choice } };
}

/** A private chat is dropped whole. "Start" is answered in the response, so nothing is kept of it. */
function welcome({ chat, text = '' }: Message): Received {
  if (!/^\/start\b/.test(text)) return {};
  const answer = `Your Telegram id is ${chat.id}. Once an admin has listed it in rookery.yaml, the reports of the teams that you own come here. I read nothing else in this chat.`;
  return { response: { method: 'sendMessage', chat_id: chat.id, text: answer } };
}
