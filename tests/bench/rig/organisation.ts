import type { PolicyFile } from '@rookery/schemas';
import { cast, type Person, samples, type Simulator, type Team } from '@rookery/simulator';

const [PEOPLE, TEAMS] = [150, 100];

/** Whom to add to which team. `label` is how a card shows the pair. */
export interface Ask {
  person: Person;
  team: Team;
  label: string;
}

/** A made-up organisation with every job on, and enough teams for 15,000 different requests. */
export class Organisation {
  people: Person[] = [];
  #teams: Team[] = [];
  #asked = 0;

  policy = ({ directory, github }: Simulator): PolicyFile => {
    this.people = Array.from({ length: PEOPLE }, (_, n) =>
      directory.addPerson({ name: `Person ${n}`, email: `person${n}@${cast.domain}` }),
    );
    this.#teams = Array.from({ length: TEAMS }, (_, n) => directory.addTeam({ name: `crew${n}` }));
    const { fullName } = github.addRepository(samples.node);
    const { ada } = cast.people;
    return {
      admins: [ada.email],
      membership: {
        requestsPerHour: PEOPLE * TEAMS,
        defaults: { approvers: { slackGroups: [cast.slack.approversGroup] } },
        teams: this.#teams.map(({ name, groupId }) => ({ name, groupId })),
      },
      analytics: { teams: [{ name: 'Everyone', owners: [ada.email] }] },
      coding: {
        allow: { everyone: true },
        sandbox: 'none',
        forgeChecks: { appearWithin: '1s' },
        repositories: [{ name: samples.node.name, github: fullName, test: 'true' }],
        blueprints: Object.fromEntries([1, 10].map((steps) => [`of-${steps}`, blueprint(steps)])),
      },
    };
  };

  /** Pairs that have not been asked for yet. Neighbours are for one team. */
  nextAsks(length: number): Ask[] {
    return Array.from({ length }, () => {
      const serial = this.#asked++;
      const person = this.people[serial % PEOPLE]!;
      const team = this.#teams[Math.floor(serial / PEOPLE)];
      if (!team) throw new Error('The organisation has run out of teams.');
      return askOf(person, team);
    });
  }

  asksForNextTeam(length: number): Ask[] {
    this.#asked = Math.ceil(this.#asked / PEOPLE) * PEOPLE;
    return this.nextAsks(length);
  }

  /** From the ids in a call to Graph. */
  askFor(groupId: string, userUrl: string): Ask {
    return askOf(
      this.people.find(({ directoryId }) => userUrl.includes(directoryId))!,
      this.#teams.find((team) => team.groupId === groupId)!,
    );
  }
}

function askOf(person: Person, team: Team): Ask {
  return { person, team, label: `${person.email} ${team.name}` };
}

function blueprint(length: number) {
  const steps = Array.from({ length }, (_, n) => ({ name: `step-${n}`, agent: 'Carry on.' }));
  return { keywords: [`steps${length}x`], steps };
}
