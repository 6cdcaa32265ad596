import { randomInt } from 'node:crypto';
import { isRecord } from '../core/http';
import type { Delivery, SendOptions } from '../core/webhooks';
import type { World } from '../core/world';
import { cast, type Person, type Team } from '../directory/cast';
import { cardsOf, messageActivity } from './activity';
import { actionsOf, cardText } from './adaptive-card';
import { bot, type Conversations, type TeamsMessage } from './conversations';
import { envelope } from './envelope';
import { withBotToken, withHmac } from './signing';
import type { OutgoingWebhookCredential, TeamsCredential } from './signing';
import { typeMessage, type Typing } from './typed-message';

type BotOptions = SendOptions<TeamsCredential>;
type HmacOptions = SendOptions<OutgoingWebhookCredential>;

export interface TeamsMention extends Typing {
  from: Person;
  /** Engineering by default. */
  team?: Team;
  /** The team's General channel by default. */
  channel?: string;
  thread?: string;
  /** The message's time, in epoch milliseconds. Now by default. */
  at?: number;
}

export interface TeamsClick extends BotOptions {
  from: Person;
  /** Clicked as given, so a copy read before an update is a stale card. */
  message: TeamsMessage;
  /** The title. That of an `Action.ShowCard` stands for the first action that it reveals. */
  button: string;
  /** By input id. */
  inputs?: Record<string, string>;
  /** `submit` acts as a client too old for `Action.Execute`, which sends the fallback. */
  as?: 'execute' | 'submit';
}

/** What people do in Teams, and the activities that the bot gets for it. */
export class Client {
  constructor(
    private readonly world: World,
    private readonly conversations: Conversations,
  ) {}

  async mention(
    mention: TeamsMention & BotOptions,
  ): Promise<Delivery<BotOptions> & { id: string }> {
    const { id, activityFor } = this.say(mention);
    const delivery = await this.world.webhooks.send<BotOptions>(
      'webhook.teams.message',
      mention,
      (options) => withBotToken(this.world, activityFor(options), options.credential),
    );
    return { ...delivery, id };
  }

  /** The answer to an outgoing webhook is its reply, and appears in the thread. */
  async outgoingWebhook(
    mention: TeamsMention & HmacOptions,
  ): Promise<Delivery<HmacOptions> & { id: string }> {
    const { id, channel, activityFor } = this.say(mention);
    const delivery = await this.world.webhooks.send<HmacOptions>(
      'webhook.teams.outgoing',
      mention,
      (options) => withHmac({ ...activityFor(options), recipient: null }, options.credential),
    );
    const { data: reply } = messageActivity.safeParse(delivery.body);
    if (delivery.status === 200 && reply) {
      this.conversations.post({ channel, thread: mention.thread ?? id }, bot, reply);
    }
    return { ...delivery, id };
  }

  /** `notice` is what the answer shows to the person who clicked, and to nobody else. */
  async click(click: TeamsClick): Promise<Delivery<BotOptions> & { notice?: string }> {
    const details = cardActivity(click);
    const invokeId = () => `f:${randomInt(2 ** 47)}`;
    const firstId = invokeId();
    const delivery = await this.world.webhooks.send<BotOptions>(
      'webhook.teams.cardAction',
      click,
      ({ newId, credential }) => {
        const common = envelope(this.world, click.from, click.message, credential);
        const id = newId ? invokeId() : firstId;
        const activity = { ...common, ...details, id, replyToId: click.message.id };
        return withBotToken(this.world, activity, credential);
      },
    );
    return { ...delivery, notice: noticeIn(delivery.body) };
  }

  private say(mention: TeamsMention) {
    const {
      from,
      team = cast.teams.engineering,
      channel = team.teamsChannel,
      thread,
      at,
    } = mention;
    const { wire, shown } = typeMessage(mention, this.world.directory.accounts);
    const place = this.conversations.locate(thread ? `${channel};messageid=${thread}` : channel);
    const message = this.conversations.post(
      place,
      { id: from.teamsId, name: from.name },
      shown,
      at,
    );
    // Rookery will answer in its thread, even after a restart.
    if (!mention.unaddressed) this.world.state.flush();
    const activityFor = ({ newId, credential }: SendOptions<string>) => ({
      ...envelope(this.world, from, message, credential),
      ...wire,
      type: 'message',
      id: newId ? this.conversations.nextId() : message.id,
      timestamp: new Date(Number(message.id)).toISOString(),
    });
    return { id: message.id, channel, activityFor };
  }
}

function cardActivity({ message, button, inputs = {}, as }: TeamsClick): object {
  const all = cardsOf(message.raw).flatMap((card) => actionsOf(card));
  const titled = all.filter(({ title }) => title === button);
  const revealed = titled.flatMap(({ action, inputIds }) =>
    isRecord(action.card) ? actionsOf(action.card, inputIds) : [],
  );
  const pressed = [...titled, ...revealed].find(
    ({ action }) => action.type === 'Action.Execute' || action.type === 'Action.Submit',
  );
  if (!pressed) throw new Error(`No "${button}" button among [${message.buttons.join(', ')}].`);
  const stray = Object.keys(inputs).find((id) => !pressed.inputIds.includes(id));
  if (stray) throw new Error(`No "${stray}" input among [${pressed.inputIds.join(', ')}].`);

  const needsFallback = as === 'submit' && pressed.action.type === 'Action.Execute';
  const action = needsFallback ? pressed.action.fallback : pressed.action;
  if (!isRecord(action)) throw new Error(`"${button}" has no Action.Submit fallback.`);
  const { type, id, title, verb } = action;
  const data = { ...(isRecord(action.data) && action.data), ...inputs };
  if (type === 'Action.Submit') return { type: 'message', value: data };
  const value = { action: { type, id, title, verb, data }, trigger: 'manual' };
  return { type: 'invoke', name: 'adaptiveCard/action', value };
}

function noticeIn(body: unknown): string | undefined {
  const value = isRecord(body) ? body.value : undefined;
  if (!isRecord(value)) return typeof value === 'string' ? value : undefined;
  return typeof value.message === 'string' ? value.message : cardText(value);
}
