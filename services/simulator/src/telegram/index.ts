import { randomUUID } from 'node:crypto';
import type { ChatEdit, ChatPost, Chatter, Posted } from '../core/chatter';
import { isRecord } from '../core/http';
import { type MessageQuery, type SeenMessage, withRevisions } from '../core/seen-message';
import { splitTypedText } from '../core/typed-text';
import type { Delivery, SendOptions } from '../core/webhooks';
import type { World } from '../core/world';
import type { Channel, Person } from '../directory/cast';
import { rookeryBot } from '../directory/directory';
import { API_PATH, serveBotApi, type Webhook } from './bot-api';
import { BOT, BOT_TOKEN, type Chat, Chats, type GroupTraits, type Message, userOf } from './chats';

export type TelegramMessage = SeenMessage<Message>;
type Options = SendOptions<'missing' | 'forged'>;

interface TelegramPost extends ChatPost, Options {
  /** Laid over the message as it is sent: `sender_chat` or `forward_origin`, say. */
  fields?: object;
}

export interface TelegramSimulator extends Pick<Chatter, 'edit' | 'join' | 'sendDirect'> {
  readonly environment: Record<
    'TELEGRAM_BOT_TOKEN' | 'TELEGRAM_WEBHOOK_SECRET' | 'TELEGRAM_API_URL',
    string
  >;
  idOf(who: Person | Channel): string;
  /** Change them in place. */
  traitsOf(channel: Channel): GroupTraits;
  /** Its `thread` is the message that it replies to. */
  post(post: TelegramPost): Promise<Posted>;
  mention(post: TelegramPost): Promise<Posted>;
  /** Makes a basic group a supergroup, and tells of it under both ids. */
  upgrade(channel: Channel, by: Person): Promise<Delivery[]>;
  click(click: { from: Person; message: TelegramMessage; button: string }): Promise<Delivery>;
  /** Oldest first. */
  messages(query: MessageQuery): TelegramMessage[];
  /** What the bot has written there. */
  directMessages(person: Person): TelegramMessage[];
}

const seconds = (at = Date.now()): number => Math.floor(at / 1000);

export function simulateTelegram(world: World): TelegramSimulator {
  const chats = new Chats(world);
  const webhook = world.state.section<Webhook>('telegramWebhook', () => ({}));
  const methods = serveBotApi(world, chats, webhook);
  let updates = 0;

  async function deliver(kind: string, payload: object, first: Options = {}): Promise<Delivery> {
    const { url, secret_token = '', allowed_updates = [kind] } = webhook;
    if (!url || !allowed_updates.includes(kind)) throw new Error(`No webhook asks for ${kind}.`);
    const [id, content] = [++updates, structuredClone(payload)];
    const delivery = await world.webhooks.send('webhook.telegram.update', first, (options) => ({
      path: new URL(url).pathname,
      headers: {
        'content-type': 'application/json',
        ...(options.credential !== 'missing' && {
          'x-telegram-bot-api-secret-token': options.credential ?? secret_token,
        }),
      },
      body: JSON.stringify({ update_id: options.newId ? ++updates : id, [kind]: content }),
    }));
    const { body } = delivery;
    if (isRecord(body) && body.method === 'sendMessage') methods.sendMessage(body);
    return delivery;
  }

  function typed(words: string, unaddressed = true): Pick<Message, 'text' | 'entities'> {
    let text = '';
    const entities: Message['entities'] = [];
    for (const piece of splitTypedText(words, rookeryBot, world.directory.accounts, unaddressed)) {
      const user = piece.kind === 'mention' ? userOf(piece.target) : undefined;
      const shown = user?.username ? `@${user.username}` : (user?.first_name ?? piece.text);
      const span = { offset: text.length, length: shown.length };
      if (user && !user.username) entities.push({ type: 'text_mention', user, ...span });
      else if (piece.kind !== 'text') entities.push({ type: piece.kind, ...span });
      text += shown;
    }
    return { text, entities };
  }

  async function write(
    chat: Chat,
    post: Omit<TelegramPost, 'channel' | 'text'>,
    content: object,
  ): Promise<Posted> {
    const { from, at, thread, fields, credential } = post;
    const details = { chat, from: userOf(from), date: seconds(at), ...content, ...fields };
    const message = chats.add(details, chats.message(chat.id, Number(thread)));
    const delivery = await deliver('message', message, { credential });
    return { ...delivery, channel: String(chat.id), id: String(message.message_id) };
  }

  function edit({ channel, id, text, at }: ChatEdit): Promise<Delivery> {
    const message = chats.message(Number(channel), Number(id));
    if (!message) throw new Error(`There is no message ${id}.`);
    return deliver(
      'edited_message',
      chats.edit(message, { ...typed(text), edit_date: seconds(at) }),
    );
  }

  function see(message: Message): TelegramMessage {
    const thread = message.message_thread_id ?? message.reply_to_message?.message_id;
    return {
      channel: String(message.chat.id),
      thread: thread?.toString(),
      fromBot: message.from.id === BOT.id,
      author: message.from.first_name,
      postedAt: message.date * 1000,
      ...withRevisions(message, chats.earlierVersionsOf(message), (raw) => ({
        plainText: raw.text ?? '',
        buttons: raw.reply_markup?.inline_keyboard.flat().map(({ text }) => text) ?? [],
        // Telegram finds a username in any text.
        pings: [
          ...(raw.text?.match(/(?<!\w)@\w{4,}/g) ?? []),
          ...(raw.entities ?? []).flatMap(({ url }) => url?.match(/(?<=^tg:.*id=)\d+/) ?? []),
        ],
        raw,
      })),
    };
  }

  const groupAt = (channel: string): Chat => chats.chat(Number(channel));
  const messages = ({ channel, thread }: MessageQuery): TelegramMessage[] =>
    chats
      .messagesIn(Number(channel))
      .map(see)
      .filter((one) => !thread || [one.thread, String(one.raw.message_id)].includes(thread));

  return {
    get environment() {
      return {
        TELEGRAM_BOT_TOKEN: BOT_TOKEN,
        TELEGRAM_WEBHOOK_SECRET: 'simulated-telegram-webhook-secret',
        TELEGRAM_API_URL: world.url + API_PATH,
      };
    },
    idOf: (who) => String('email' in who ? userOf(who).id : chats.group(who).id),
    traitsOf: (channel) => chats.traitsOf(channel),
    post: (post) => write(groupAt(post.channel), post, typed(post.text)),
    mention: (post) => write(groupAt(post.channel), post, typed(post.text, false)),
    edit,
    join: (who) => write(groupAt(who.channel), who, { new_chat_members: [userOf(who.from)] }),
    sendDirect: (post) =>
      write({ id: userOf(post.from).id, type: 'private' }, post, typed(post.text)),
    async upgrade(channel, from) {
      const before = chats.group(channel);
      chats.traitsOf(channel).basic = false;
      const after = chats.group(channel);
      return [
        await write(before, { from }, { migrate_to_chat_id: after.id }),
        await write(after, { from }, { migrate_from_chat_id: before.id }),
      ];
    },
    click({ from, message: { raw: message }, button }) {
      const pressed = message.reply_markup?.inline_keyboard
        .flat()
        .find(({ text }) => text === button);
      if (!pressed) throw new Error(`The message has no button "${button}".`);
      const data = pressed.callback_data;
      return deliver('callback_query', { id: randomUUID(), from: userOf(from), message, data });
    },
    messages,
    directMessages: (person) =>
      messages({ channel: String(userOf(person).id) }).filter(({ fromBot }) => fromBot),
  };
}
