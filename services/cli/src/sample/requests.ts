import { cast, type Person, type Simulator, type Team } from '@rookery/simulator';
import { eventually } from '../stack';

const { rita, ravi, max, ada, abe } = cast.people;
const { engineering, design } = cast.teams;

interface Story {
  /** Made for the story, unless they are a guest. */
  name: string;
  guestAt?: string;
  from: Person;
  says: string;
  team?: Team;
  decision?: 'Approve' | 'Reject' | 'Blocked';
}

const STORIES: Story[] = [
  { name: 'Noor Haddad', from: rita, says: ', she starts on Monday', decision: 'Approve' },
  { name: 'Tomas Brandt', from: ravi, says: '', decision: 'Reject' },
  {
    name: 'Ines Duarte',
    from: max,
    says: ' for 3 days because she is covering the release',
    decision: 'Approve',
  },
  {
    name: 'Gil Arden',
    guestAt: 'partner.test',
    from: rita,
    says: ' for 2 weeks because he is reviewing the contract',
    decision: 'Approve',
  },
  {
    name: 'Kofi Mensah',
    from: ravi,
    says: ' because he is moving over from support',
    decision: 'Blocked',
  },
  { name: 'Yuki Sato', from: rita, says: ' because she is joining the on-call rota' },
  {
    name: 'Lena Fischer',
    from: max,
    says: ' for 4 weeks because she is helping with the migration',
  },
  {
    name: 'Pat Quinn',
    guestAt: 'auditors.test',
    from: ravi,
    says: ' for 5 days because the yearly audit is due',
  },
  { name: 'Omar Aziz', from: rita, says: ' because he is drawing the new icons', team: design },
];

/** Requests in most of the states that one can be in. */
export async function playRequests(simulator: Simulator): Promise<void> {
  const { slack, teams, directory, faults } = simulator;
  for (const [
    index,
    { name, guestAt, from, says, team = engineering, decision },
  ] of STORIES.entries()) {
    const email = `${name.toLowerCase().replace(' ', '.')}@${guestAt ?? cast.domain}`;
    if (!guestAt) directory.addPerson({ name, email });
    const text = `add ${email}${says}`;
    if (index % 2 === 0 && team === engineering) await teams.mention({ from, team, text });
    else await slack.mention({ from, channel: team.slackChannel, text });
    if (!decision) continue;

    const cardWith = (words: string) =>
      eventually(`the card for ${name}`, () =>
        slack
          .messages({ channel: cast.slack.adminChannel })
          .find(
            ({ thread, plainText }) =>
              !thread && plainText.includes(email) && plainText.includes(words),
          ),
      );
    const [message, approver] = [await cardWith('Waiting'), index % 2 ? ada : abe];
    if (decision === 'Blocked')
      faults.add({ operation: 'graph.addMember', fault: { kind: 'error', status: 403 } });
    await slack.click({
      from: approver,
      message,
      button: decision === 'Reject' ? decision : 'Approve',
    });
    if (decision === 'Reject')
      await slack.submitModal({ from: approver, text: 'He is joining Design instead.' });
    await cardWith({ Approve: 'Added to', Reject: 'Rejected', Blocked: 'To fix' }[decision]);
  }
}
