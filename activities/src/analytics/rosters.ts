import { isConnectorError } from '@rookery/connectors/errors';
import { participationOf } from '@rookery/rules/analytics';
import type { Actor, Day, Participation, Place, ReadChannel } from '@rookery/schemas';
import type { AuthorCount } from '@rookery/store';
import type { AnalyticsDependencies } from './dependencies';

export interface Roster {
  /** One entry for each person, whatever platforms they are on. */
  members: ReadonlySet<string>;
  /** Undefined if nobody wrote that day, or if who did has been erased. */
  participationOn(day: Day): Promise<Participation | undefined>;
}

/** Who is in each team: the people in its channels, asked of the platforms and held in memory only. */
export class Rosters {
  readonly #byTeam = new Map<string, Roster>();

  constructor(private readonly dependencies: Pick<AnalyticsDependencies, 'store' | 'messenger'>) {}

  async of(team: string): Promise<Roster> {
    const known = this.#byTeam.get(team);
    if (known) return known;
    const channels = await this.dependencies.store.channels.list(team);
    const roster = channels.some(({ place }) => place)
      ? await this.#live(channels)
      : this.#imported(channels);
    this.#byTeam.set(team, roster);
    return roster;
  }

  /**
   * One person may have different addresses on two platforms, and must not count twice towards
   * the floor. So the largest side gives the members, and others only add to what they wrote.
   */
  async #live(channels: ReadChannel[]): Promise<Roster> {
    const pseudonyms = await this.dependencies.store.keys.current();
    const people = new Map<string, string>();
    const sides = new Map<string, Set<string>>();
    for (const channel of channels) {
      const side = sides.get(channel.platform) ?? new Set();
      sides.set(channel.platform, side);
      for (const { id, handle = id, email } of channel.place
        ? await this.#list(channel.place)
        : []) {
        const person = email ?? `${channel.platform}:${id}`;
        side.add(person);
        people.set(pseudonyms.today(channel, handle), person);
        for (const earlier of pseudonyms.earlier(channel, handle)) people.set(earlier, person);
      }
    }
    const members = [...sides.values()].reduce((a, b) => (b.size > a.size ? b : a));
    const memberOf = ({ pseudonym }: AuthorCount): string | undefined => {
      const person = people.get(pseudonym);
      return person && members.has(person) ? person : undefined;
    };
    return {
      members,
      participationOn: async (day) => participationBy(await this.#authors(day, channels), memberOf),
    };
  }

  /**
   * An import keeps only the number of members. Numbering them makes every imported team a part of
   * each larger one, which is the worst case for the rule on overlapping teams.
   */
  #imported(channels: ReadChannel[]): Roster {
    const length = Math.max(0, ...channels.map(({ importedMembers }) => importedMembers));
    return {
      members: new Set(Array.from({ length }, (_, index) => `imported:${index}`)),
      participationOn: async (day) => {
        const authors = await this.#authors(day, channels);
        // Under two keys one person would count twice.
        const key = authors.at(-1)?.keyDay;
        return participationBy(authors, ({ pseudonym, keyDay }) =>
          keyDay === key ? pseudonym : undefined,
        );
      },
    };
  }

  #authors(day: Day, channels: ReadChannel[]): Promise<AuthorCount[]> {
    return this.dependencies.store.scores.authorsOn(
      day,
      channels.map(({ id }) => id),
    );
  }

  /** A channel that is gone has no members. Any other failure puts scoring off until it is mended. */
  #list(place: Place): Promise<Actor[]> {
    return this.dependencies.messenger
      .readable(place)
      .listMembers(place)
      .catch((error: unknown) => {
        if (isConnectorError(error, 'permanent')) return [];
        throw error;
      });
  }
}

function participationBy(
  authors: AuthorCount[],
  personOf: (author: AuthorCount) => string | undefined,
): Participation | undefined {
  if (authors.length === 0) return undefined;
  const messages = new Map<string, number>();
  for (const author of authors) {
    const person = personOf(author);
    if (person) messages.set(person, (messages.get(person) ?? 0) + author.messages);
  }
  return participationOf(messages.values());
}
