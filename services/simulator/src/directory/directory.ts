import type { State } from '../core/state';
import { credentials } from '../environment';
import { cast, numberedChannel, numberedPerson, numberedTeam } from './cast';
import type { Channel, ChannelKind, Person, Team } from './cast';

export interface NewPerson {
  name: string;
  email: string;
  upn?: string;
  aliases?: string[];
  otherMails?: string[];
  guest?: boolean;
  /** Still listed in their channels, but marked so in Slack and disabled in Graph. */
  deactivated?: boolean;
  /** The address on the Slack profile, where it differs; null for none. */
  slackEmail?: string | null;
}

export interface Account extends Person, Required<NewPerson> {
  /** Of another organisation: seen in shared channels, unknown to Graph. */
  outsider: boolean;
}

export interface NewChannel {
  name: string;
  members: readonly Person[];
  /** `public` by default, which Teams calls standard. */
  kind?: ChannelKind;
  /** Engineering by default. */
  team?: Team;
}

/** Rookery itself, for playing back a message of its own. */
export const rookeryBot: Person = {
  name: cast.botName,
  email: '',
  directoryId: credentials.bot.id,
  slackId: cast.slack.botUserId,
  teamsId: `28:${credentials.bot.id}`,
};

export const isBot = ({ teamsId }: Person): boolean => teamsId.startsWith('28:');

type AccountKey = 'directoryId' | 'slackId' | 'teamsId' | 'upn' | 'email' | 'slackEmail';

/** The people and teams that all the services have in common. */
export class Directory {
  private readonly data: { accounts: Account[]; teams: Team[] };
  /** The channels that were added, each with the directory ids of its members. */
  private readonly added: { channels: Channel[]; members: Record<string, string[]> };

  constructor(private readonly state: State) {
    this.data = state.section('directory', () => ({
      accounts: Object.values(cast.people).map((person) => ({
        ...accountOf(person, person),
        aliases: person === cast.people.ann ? ['ann.lee@co.test'] : [],
        outsider: person === cast.people.olga,
      })),
      teams: Object.values(cast.teams),
    }));
    this.added = state.section('channels', () => ({ channels: [], members: {} }));
  }

  get accounts(): readonly Account[] {
    return this.data.accounts;
  }

  get teams(): readonly Team[] {
    return this.data.teams;
  }

  get channels(): readonly Channel[] {
    return this.added.channels;
  }

  addPerson(details: NewPerson): Account {
    const person = numberedPerson(this.accounts.length + 1, details.name, details.email);
    const account = accountOf(person, details);
    this.data.accounts.push(account);
    this.state.saveSoon();
    return account;
  }

  /** Some other vendor's bot. */
  addBot({ name }: { name: string }): Account {
    const account = this.addPerson({ name, email: '', slackEmail: null });
    return Object.assign(account, { teamsId: `28:${account.directoryId}` });
  }

  deactivate({ directoryId }: Person): void {
    const account = this.find('directoryId', directoryId);
    if (!account) throw new Error(`There is no account ${directoryId}.`);
    account.deactivated = true;
    this.state.save();
  }

  addChannel({
    name,
    members,
    kind = 'public',
    team = cast.teams.engineering,
  }: NewChannel): Channel {
    const channel = { ...numberedChannel(this.channels.length + 1), name, kind, team };
    this.added.channels.push(channel);
    this.setMembers(channel, members);
    return channel;
  }

  setMembers({ slackId }: Channel, members: readonly Person[]): void {
    this.added.members[slackId] = members.map(({ directoryId }) => directoryId);
    this.state.save();
  }

  /** An added channel, by its id on either platform. */
  channel(id: unknown): Channel | undefined {
    return this.channels.find(({ slackId, teamsId }) => slackId === id || teamsId === id);
  }

  /** The channels that come with a team hold the whole organisation. */
  membersOf(channelId: string): Account[] {
    const channel = this.channel(channelId);
    if (!channel) return this.accounts.filter(({ outsider }) => !outsider);
    const ids = new Set(this.added.members[channel.slackId]);
    return this.accounts.filter(({ directoryId }) => ids.has(directoryId));
  }

  addTeam({ name }: { name: string }): Team {
    const team = numberedTeam(this.teams.length + 1, name);
    this.data.teams.push(team);
    this.state.save();
    return team;
  }

  find(key: AccountKey, value: unknown): Account | undefined {
    const wanted = String(value).toLowerCase();
    return this.accounts.find((account) => account[key]?.toLowerCase() === wanted);
  }

  isOutsider(person: Person): boolean {
    return !isBot(person) && (this.find('directoryId', person.directoryId)?.outsider ?? true);
  }

  teamOfChannel(teamsChannel: unknown): Team | undefined {
    const added = this.channel(teamsChannel);
    return this.teams.find(
      (team) =>
        team.groupId === added?.team.groupId ||
        team.teamsChannel === teamsChannel ||
        team.teamsApprovalChannel === teamsChannel,
    );
  }
}

function accountOf(person: Person, details: NewPerson): Account {
  const { email, guest = false, deactivated = false, aliases = [], slackEmail = email } = details;
  const guestUpn = `${email.replace('@', '_')}#EXT#@cotest.onmicrosoft.com`;
  const { upn = guest ? guestUpn : email, otherMails = guest ? [email] : [] } = details;
  return { ...person, upn, aliases, otherMails, guest, deactivated, slackEmail, outsider: false };
}
