import type { State } from '../core/state';
import { cast, numberedPerson, numberedTeam, type Person, type Team } from './cast';

export interface NewPerson {
  name: string;
  email: string;
  upn?: string;
  aliases?: string[];
  otherMails?: string[];
  guest?: boolean;
  /** The address on the Slack profile, where it differs; null for none. */
  slackEmail?: string | null;
}

export interface Account extends Person, Required<NewPerson> {
  /** Of another organisation: seen in shared channels, unknown to Graph. */
  outsider: boolean;
}

type AccountKey = 'directoryId' | 'slackId' | 'teamsId' | 'upn' | 'email' | 'slackEmail';

/** The people and teams that all the services have in common. */
export class Directory {
  private readonly data: { accounts: Account[]; teams: Team[] };

  constructor(private readonly state: State) {
    this.data = state.section('directory', () => ({
      accounts: Object.values(cast.people).map((person) => ({
        ...accountOf(person, person),
        aliases: person === cast.people.ann ? ['ann.lee@co.test'] : [],
        outsider: person === cast.people.olga,
      })),
      teams: Object.values(cast.teams),
    }));
  }

  get accounts(): readonly Account[] {
    return this.data.accounts;
  }

  get teams(): readonly Team[] {
    return this.data.teams;
  }

  addPerson(details: NewPerson): Account {
    const person = numberedPerson(this.accounts.length + 1, details.name, details.email);
    const account = accountOf(person, details);
    this.data.accounts.push(account);
    this.state.save();
    return account;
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
    return this.find('directoryId', person.directoryId)?.outsider ?? true;
  }

  teamOfChannel(teamsChannel: unknown): Team | undefined {
    return this.teams.find(
      (team) => team.teamsChannel === teamsChannel || team.teamsApprovalChannel === teamsChannel,
    );
  }
}

function accountOf(person: Person, details: NewPerson): Account {
  const { email, guest = false, aliases = [], slackEmail = email } = details;
  const guestUpn = `${email.replace('@', '_')}#EXT#@cotest.onmicrosoft.com`;
  const { upn = guest ? guestUpn : email, otherMails = guest ? [email] : [] } = details;
  return { ...person, upn, aliases, otherMails, guest, slackEmail, outsider: false };
}
