import { Directory, GraphApi, TeamMembers } from '@rookery/connectors/graph';
import { graphEnvironment } from '@rookery/schemas';
import { cast } from '@rookery/simulator';
import { type ChatRig, startChatRig } from '../../../support/chat-rig';
import { Witness } from '../../witness';
import { generalChannel } from '../chat';
import { checkApproval } from './check';
import { observeApprovals, observeStrays } from './observe';
import type { Petition } from './petitions';

const { ada, rita } = cast.people;
const team = cast.teams.design;

let rig: ChatRig;
beforeEach(async () => (rig = await startChatRig('slack')));
afterEach(() => rig.close());

/** The test plays a careless bot, so that the evidence has to be found in the simulator. */
async function playBot({ adds, approved }: { adds: number; approved: boolean }) {
  const { sim: simulator, chat } = rig;
  const scene = { simulator, witness: new Witness(simulator) };
  const graph = new GraphApi(graphEnvironment.parse(simulator.environment.graph));
  const person = simulator.directory.addPerson({ name: 'Ann', email: `ann@${cast.domain}` });
  const { slackId } = simulator.directory.addChannel({ name: 'approvals', members: [ada] });
  const askedIn = generalChannel('slack', team);
  const { ts } = await simulator.slack.mention({ from: rita, channel: askedIn.channel, text: 'x' });
  const press = { from: ada, button: 'Approve' as const, entitled: true, at: Date.now() };
  const petition: Petition = {
    email: person.email,
    person,
    change: 'add',
    requester: rita,
    askedIn,
    decidedIn: { ...askedIn, channel: slackId },
    rounds: approved ? [[press]] : [],
    thread: ts,
  };

  const say = (channel: string, text: string, thread?: string) =>
    chat.post({
      place: { platform: 'slack', channel, thread },
      message: { lines: [[text]] },
      key: text,
    });
  const outcome = `Approved by ${ada.name}. Added to ${team.name}.`;
  await say(slackId, `#1 ${person.email} ${outcome}`);
  await say(askedIn.channel, 'Request #1', ts);
  await say(askedIn.channel, outcome, ts);
  for (let add = 0; add < adds; add++)
    await new TeamMembers(graph).add(team.groupId, person.directoryId);

  const [seen] = observeApprovals(scene, [petition]);
  const findings = checkApproval(seen!, []).map(({ verdict, effect }) => `${verdict} ${effect}`);
  return { scene, graph, petition, findings };
}

it.each([
  [{ adds: 1, approved: true }, []],
  [{ adds: 0, approved: true }, ['lost membership change']],
  [{ adds: 2, approved: true }, ['duplicated membership change']],
  [{ adds: 1, approved: false }, ['unauthorized decision', 'unauthorized membership change']],
])('finds in %j: %j', async (bot, expected) => {
  expect((await playBot(bot)).findings).toEqual(expected);
});

it('finds effects that belong to no request', async () => {
  const { scene, graph, petition } = await playBot({ adds: 1, approved: true });
  const otherTeam = cast.teams.engineering.groupId;
  await new TeamMembers(graph).add(otherTeam, petition.person!.directoryId);
  await new Directory(graph).invite('stranger@partner.test');

  expect(observeStrays(scene, [petition])).toMatchObject({
    changes: [{ groupId: otherTeam }],
    invitations: [{ email: 'stranger@partner.test' }],
  });
});
