import { cast } from '@rookery/simulator';
import { linkSampleOwner, type Stack } from '../stack';
import type { Narrator } from './narrator';

const { rita, ravi, ada, abe, max, ann, bob } = cast.people;
const team = cast.teams.engineering;
const GUEST = 'gil@partner.test';

/** Judged by what the simulator saw, never by Rookery's own tables. */
export async function playMembership(stack: Stack, narrator: Narrator): Promise<void> {
  const { slack, teams, graph, faults, calls } = stack.simulator;
  const cardsFor = (email: string) =>
    slack
      .messages({ channel: cast.slack.adminChannel })
      .filter(({ thread, plainText }) => !thread && plainText.includes(email));
  const isMember = (email: string): boolean =>
    graph.members(team).some((member) => member.email === email);
  const toldInTeams = (thread: string, words: string) =>
    teams
      .messages({ channel: team.teamsChannel, thread })
      .find(({ fromBot, plainText }) => fromBot && plainText.includes(words));

  narrator.scene(
    `Rita writes in Teams: "@Rookery add ${ann.email}". Teams delivers it twice, and Slack's answer to the card is lost.`,
  );
  faults.add({ operation: 'slack.chat.postMessage', fault: { kind: 'lost-answer' } });
  const asked = await teams.mention({
    from: rita,
    team,
    text: `add ${ann.email}, she starts on Monday`,
  });
  await asked.redeliver();
  const card = await narrator.check('A card appears in Slack', () => cardsFor(ann.email)[0]);
  narrator.quote(card.plainText);

  narrator.scene('Max, who is no approver, presses Approve.');
  await slack.click({ from: max, message: card, button: 'Approve' });
  const refusal = await narrator.check(
    'He alone is told no',
    () => !isMember(ann.email) && slack.ephemerals(max)[0],
  );
  narrator.quote(refusal.plainText);

  narrator.scene('Ada and Abe press Approve at the same moment.');
  await Promise.all(
    [ada, abe].map((from) => slack.click({ from, message: card, button: 'Approve' })),
  );
  await narrator.check('Ann is in the team', () => isMember(ann.email));
  narrator.quote(
    (await narrator.check('Rita is told in her thread', () => toldInTeams(asked.id, 'Added to')))
      .plainText,
  );
  await narrator.check('The card shows the outcome', () =>
    cardsFor(ann.email)[0]?.plainText.includes('Added to'),
  );
  await narrator.check(
    'There was one card and one call to Graph',
    () =>
      cardsFor(ann.email).length === 1 &&
      calls.filter(({ operation }) => operation === 'graph.addMember').length === 1,
  );

  narrator.scene(`Ravi writes in Slack: "@Rookery add ${bob.email}". Ada rejects it.`);
  const { ts } = await slack.mention({
    from: ravi,
    channel: team.slackChannel,
    text: `add ${bob.email}`,
  });
  const bobsCard = await narrator.check('A second card appears', () => cardsFor(bob.email)[0]);
  await slack.click({ from: ada, message: bobsCard, button: 'Reject' });
  await slack.submitModal({ from: ada, text: 'Bob is joining Design instead.' });
  const rejection = await narrator.check('Ravi is told why, and Bob stays out', () =>
    slack
      .messages({ channel: team.slackChannel, thread: ts })
      .find(({ plainText }) => plainText.includes('joining Design') && !isMember(bob.email)),
  );
  narrator.quote(rejection.plainText);

  narrator.scene(
    `Rita asks for a guest, ${GUEST}, for 4 seconds. The directory is slow to show him.`,
  );
  await linkSampleOwner(stack);
  graph.switches.replicationMs = 1500;
  const timed = await teams.mention({ from: rita, team, text: `add ${GUEST} for 4 seconds` });
  const guestCard = await narrator.check('A third card appears', () => cardsFor(GUEST)[0]);
  await slack.click({ from: abe, message: guestCard, button: 'Approve' });
  await narrator.check(
    'He is invited once, and added',
    () => isMember(GUEST) && graph.invitations.length === 1,
  );
  narrator.quote(
    (await narrator.check('Rita is warned of the end', () => toldInTeams(timed.id, ' ends ')))
      .plainText,
  );
  await narrator.check(
    'He is removed when the time is up',
    () => !isMember(GUEST) && toldInTeams(timed.id, 'has ended'),
  );
}
