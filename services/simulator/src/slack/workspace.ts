import { randomUUID } from 'node:crypto';
import { FreeNumbers, MessageStore } from '../core/message-store';
import { Refusal } from '../core/refusal';
import { withRevisions, type MessageQuery, type SeenMessage } from '../core/seen-message';
import type { World } from '../core/world';
import { cast, type ChannelKind } from '../directory/cast';
import { isBot } from '../directory/directory';
import type { ModalView } from './block-kit';
import { readContent, type SlackContent } from './reading';

export interface StoredMessage {
  channel: string;
  ts: string;
  thread?: string;
  user: string;
  /** Set when another vendor's bot wrote it. */
  botId?: string;
  editedTs?: string;
  hasReplies?: boolean;
  deleted?: boolean;
  /** Set on an ephemeral message. */
  onlyFor?: string;
  content: SlackContent;
  earlier: SlackContent[];
}

export interface SlackMessage extends SeenMessage<SlackContent> {
  ts: string;
}

export interface SlackModal {
  id: string;
  title: string;
  plainText: string;
  /** What the app said was wrong with the last submission, by block id. */
  errors: Record<string, string>;
  raw: ModalView;
}

interface Data {
  lastMicros: number;
  messages: StoredMessage[];
  modals: Record<string, SlackModal | undefined>;
}

const TRIGGER_LIFE_MS = 3000;

export const GROUP_CHAT = 'G0GROUPCHAT';
export const directChannelOf = (user: string): string => `D${user.slice(1)}`;

const tsOf = (micros: number): string => String(micros).replace(/\d{6}$/, '.$&');

/** What one Slack workspace holds. The bot is in every channel, and anyone may post in any. */
export class Workspace {
  private readonly data: Data;
  private readonly store: MessageStore<StoredMessage>;
  private readonly freeMicros = new FreeNumbers((channel, micros) =>
    Boolean(this.store.find(channel, tsOf(micros))),
  );
  private readonly triggers = new Map<string, { user: string; at: number; used: boolean }>();

  constructor(private readonly world: World) {
    this.data = world.state.section('slack', () => ({ lastMicros: 0, messages: [], modals: {} }));
    this.store = new MessageStore(this.data.messages, ({ ts }) => ts);
  }

  get channels(): { id: string; name: string }[] {
    const ofTeams = this.world.directory.teams.map((team) => ({
      id: team.slackChannel,
      name: team.name.toLowerCase().replaceAll(' ', '-'),
    }));
    const added = this.world.directory.channels.map(({ slackId: id, name }) => ({ id, name }));
    return [{ id: cast.slack.adminChannel, name: 'approvals' }, ...ofTeams, ...added];
  }

  get names(): Record<string, string> {
    return Object.fromEntries([
      [cast.slack.botUserId, cast.botName],
      [cast.slack.approversGroup, 'approvers'],
      ...this.world.directory.accounts.map(({ slackId, name }) => [slackId, name]),
      ...this.channels.map(({ id, name }) => [id, name]),
    ]);
  }

  kindOf(id: string): ChannelKind | 'im' | 'mpim' | undefined {
    const { directory } = this.world;
    if (id === GROUP_CHAT) return 'mpim';
    if (id.startsWith('D')) return directory.find('slackId', `U${id.slice(1)}`) && 'im';
    if (!this.channels.some((channel) => channel.id === id)) return undefined;
    return directory.channel(id)?.kind ?? 'public';
  }

  requireChannel(id: unknown): string {
    if (!this.kindOf(String(id))) throw new Refusal(200, 'channel_not_found');
    return String(id);
  }

  /** The app has no scope to read direct or group messages. */
  requireReadable(id: unknown): string {
    const kind = this.kindOf(String(id));
    if (kind === 'im' || kind === 'mpim') throw new Refusal(200, 'missing_scope');
    return this.requireChannel(id);
  }

  nextTs(): string {
    return tsOf(this.nextMicros());
  }

  post(draft: Omit<StoredMessage, 'ts' | 'earlier'>, at?: number): StoredMessage {
    const { channel, user } = draft;
    this.requireChannel(channel);
    const parent = draft.thread ? this.store.find(channel, draft.thread) : undefined;
    if (draft.thread && !parent) throw new Refusal(200, 'thread_not_found');
    if (parent && !parent.thread && !draft.onlyFor) parent.hasReplies = true;
    const author = this.world.directory.find('slackId', user);
    const micros = at === undefined ? this.nextMicros() : Math.round(at) * 1000;
    const message = {
      ...draft,
      botId: author && isBot(author) ? `B${user.slice(1)}` : undefined,
      thread: parent?.thread ?? parent?.ts,
      ts: tsOf(this.freeMicros.from(channel, micros)),
      earlier: [],
    };
    this.store.add(message);
    this.world.state.saveSoon();
    return message;
  }

  edit(message: StoredMessage, content: SlackContent, at?: number): void {
    message.earlier.push(message.content);
    message.content = content;
    message.editedTs = at === undefined ? this.nextTs() : tsOf(Math.round(at) * 1000);
    this.world.state.saveSoon();
  }

  delete(message: StoredMessage): void {
    message.deleted = true;
    this.world.state.saveSoon();
  }

  find(channel: string, ts: unknown): StoredMessage | undefined {
    const message = this.store.find(channel, String(ts));
    return message?.onlyFor || message?.deleted ? undefined : message;
  }

  list(query: MessageQuery): StoredMessage[] {
    return this.store.list(query).filter(({ onlyFor }) => !onlyFor);
  }

  ephemerals(user: string): StoredMessage[] {
    return this.data.messages.filter((message) => message.onlyFor === user);
  }

  see(messages: StoredMessage[]): SlackMessage[] {
    const { names } = this;
    return messages.map(({ channel, ts, thread, user, content, earlier }) => ({
      channel,
      ts,
      thread,
      fromBot: user === cast.slack.botUserId,
      author: names[user] ?? user,
      postedAt: Math.floor(Number(ts) * 1000),
      ...withRevisions(content, earlier, (raw) => readContent(raw, names)),
    }));
  }

  issueTrigger(user: string, expired = false): string {
    const id = randomUUID();
    this.triggers.set(id, { user, at: expired ? 0 : Date.now(), used: false });
    return id;
  }

  /** Returns the person whose click it was. */
  spendTrigger(id: unknown): string {
    const trigger = this.triggers.get(String(id));
    if (!trigger) throw new Refusal(200, 'invalid_trigger_id');
    if (trigger.used) throw new Refusal(200, 'exchanged_trigger_id');
    if (Date.now() - trigger.at > TRIGGER_LIFE_MS) throw new Refusal(200, 'expired_trigger_id');
    trigger.used = true;
    return trigger.user;
  }

  modal(user: string): SlackModal | undefined {
    return structuredClone(this.data.modals[user]);
  }

  showModal(user: string, raw: ModalView, errors: Record<string, string> = {}): SlackModal {
    const { plainText } = readContent({ text: '', blocks: raw.blocks }, this.names);
    const id = `V${this.nextTs().replace('.', '')}`;
    const modal = { id, title: raw.title.text, plainText, errors, raw };
    this.data.modals[user] = modal;
    this.world.state.save();
    return modal;
  }

  closeModal(user: string): void {
    this.data.modals[user] = undefined;
    this.world.state.save();
  }

  private nextMicros(): number {
    return (this.data.lastMicros = Math.max(this.data.lastMicros + 1, Date.now() * 1000));
  }
}
