import { randomUUID } from 'node:crypto';
import { Refusal } from '../core/refusal';
import { withRevisions, type MessageQuery, type SeenMessage } from '../core/seen-message';
import type { World } from '../core/world';
import { cast } from '../directory/cast';
import type { ModalView } from './block-kit';
import { readContent, type SlackContent } from './reading';

export interface StoredMessage {
  channel: string;
  ts: string;
  thread?: string;
  user: string;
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

/** What one Slack workspace holds. Everyone, the bot included, is in every channel. */
export class Workspace {
  private readonly data: Data;
  private readonly triggers = new Map<string, { user: string; at: number; used: boolean }>();

  constructor(private readonly world: World) {
    this.data = world.state.section('slack', () => ({ lastMicros: 0, messages: [], modals: {} }));
  }

  get channels(): { id: string; name: string }[] {
    const ofTeams = this.world.directory.teams.map((team) => ({
      id: team.slackChannel,
      name: team.name.toLowerCase().replaceAll(' ', '-'),
    }));
    return [{ id: cast.slack.adminChannel, name: 'approvals' }, ...ofTeams];
  }

  get names(): Record<string, string> {
    return Object.fromEntries([
      [cast.slack.botUserId, cast.botName],
      [cast.slack.approversGroup, 'approvers'],
      ...this.world.directory.accounts.map(({ slackId, name }) => [slackId, name]),
      ...this.channels.map(({ id, name }) => [id, name]),
    ]);
  }

  requireChannel(id: unknown): string {
    const channel = this.channels.find((candidate) => candidate.id === id);
    if (!channel) throw new Refusal(200, 'channel_not_found');
    return channel.id;
  }

  nextTs(): string {
    this.data.lastMicros = Math.max(this.data.lastMicros + 1, Date.now() * 1000);
    return String(this.data.lastMicros).replace(/\d{6}$/, '.$&');
  }

  post(draft: Omit<StoredMessage, 'ts' | 'earlier'>): StoredMessage {
    this.requireChannel(draft.channel);
    const parent = draft.thread ? this.find(draft.channel, draft.thread) : undefined;
    if (draft.thread && !parent) throw new Refusal(200, 'thread_not_found');
    const thread = parent?.thread ?? parent?.ts;
    const message = { ...draft, thread, ts: this.nextTs(), earlier: [] };
    this.data.messages.push(message);
    this.world.state.save();
    return message;
  }

  find(channel: string, ts: unknown): StoredMessage | undefined {
    return this.list({ channel }).find((message) => message.ts === ts);
  }

  list({ channel, thread }: MessageQuery): StoredMessage[] {
    return this.data.messages.filter(
      (message) =>
        message.channel === channel &&
        !message.onlyFor &&
        (!thread || thread === (message.thread ?? message.ts)),
    );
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
}
