import { cast, type Person, type Simulator } from '@rookery/simulator';
import type { Dice } from '../../dice';
import { generalChannel, type Place, PLATFORMS } from '../chat';
import { serial } from '../job';
import type { SeenPress } from './check';

const { ada, abe, rita, ravi, max } = cast.people;
const REQUESTS_PER_TEAM = 100;

export interface Press extends Pick<SeenPress, 'button' | 'entitled'> {
  from: Person;
  /** Set once it is made. */
  at?: number;
}

/** One request to add or remove someone whom no other request concerns. */
export interface Petition {
  email: string;
  /** Absent for a guest, who is not in the directory yet. */
  person?: Person;
  change: 'add' | 'remove';
  requester: Person;
  askedIn: Place;
  decidedIn: Place;
  /** The presses of one round race each other. */
  rounds: Press[][];
  thread?: string;
}

/** Where each team's cards go: every other one in Slack. */
export function openApprovalChannels({ directory }: Simulator, requests: number): Place[] {
  const length = Math.max(2, Math.ceil(requests / REQUESTS_PER_TEAM));
  return Array.from({ length }, (_, index): Place => {
    const team = directory.addTeam({ name: `Team${serial(index)}` });
    if (index % 2) return { platform: 'teams', team, channel: team.teamsApprovalChannel };
    const { slackId } = directory.addChannel({ name: `approvals-${index}`, members: [ada, abe] });
    return { platform: 'slack', team, channel: slackId };
  });
}

export function drawPetition(
  { directory, graph }: Simulator,
  channels: Place[],
  dice: Dice,
  index: number,
): Petition {
  const decidedIn = dice.pick(channels);
  const name = `person${serial(index)}`;
  const isGuest = dice.chance(0.1);
  const email = `${name}@${isGuest ? 'partner.test' : cast.domain}`;
  const person = isGuest ? undefined : directory.addPerson({ name, email });
  const change = person && dice.chance(0.2) ? 'remove' : 'add';
  if (person && change === 'remove') graph.setMember(decidedIn.team, person, 'member');

  const [first = ada, second = abe] = dice.shuffled([ada, abe]);
  const decide = (from: Person, rejectShare: number): Press => ({
    from,
    button: dice.chance(rejectShare) ? 'Reject' : 'Approve',
    entitled: true,
  });
  // An approver may not approve their own request.
  const intruder = dice.chance(0.12) ? dice.pick([max, rita, second]) : undefined;
  const race = intruder !== second && dice.chance(0.15);
  return {
    email,
    person,
    change,
    requester: intruder === second ? second : dice.pick([rita, ravi]),
    askedIn: generalChannel(dice.pick(PLATFORMS), decidedIn.team),
    decidedIn,
    rounds: [
      ...(intruder ? [[{ from: intruder, button: 'Approve' as const, entitled: false }]] : []),
      [decide(first, intruder ? 0.5 : 0.1), ...(race ? [decide(second, 0.5)] : [])],
    ],
  };
}
