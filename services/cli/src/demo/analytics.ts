import { cast } from '@rookery/simulator';
import { enableRooms, playMonth } from '../sample/team-month';
import { AnalyticsSchedule, ask, type Stack } from '../stack';
import type { Narrator } from './narrator';

const { ada, max } = cast.people;
const { engineering } = cast.teams;
const PLANTED = ['open loops', 'tasks with no owner', 'after-hours messages'];

export async function playAnalytics(stack: Stack, narrator: Narrator): Promise<void> {
  const { simulator } = stack;
  const { slack, teams, mail, directory, anthropic } = simulator;
  const schedule = new AnalyticsSchedule(stack);
  await schedule.pause();

  narrator.scene(
    'Ada accepts the terms, and enables three channels for Engineering (11 people) and one for Design (9).',
  );
  const rooms = await enableRooms(simulator);
  const channel = directory.addChannel({ name: 'lobby', members: [max] });
  const about = await ask(
    simulator,
    { platform: 'slack', channel },
    max,
    'which channels do you read?',
  );
  await narrator.check('Anyone can ask what is read and kept', () =>
    rooms.every((room) => about.includes(room.channel.name)),
  );
  narrator.quote(about);

  narrator.scene(
    `A month of made-up chat goes through the webhooks. Planted in it: ${PLANTED.join(', ')}.`,
  );
  await playMonth(simulator, rooms);

  narrator.scene(
    'The Schedule runs, twice. The scripted analyst slips an invented number into its draft.',
  );
  anthropic.roles.analyst = (_, honest) =>
    JSON.stringify([
      ...(JSON.parse(honest) as object[]),
      { text: 'Morale fell by 83.5%.', factIds: ['volume'] },
    ]);
  await schedule.run();
  const reports = () => [...slack.directMessages(ada), ...teams.directMessages(ada)];
  const report = await narrator.check(
    'Ada, who owns both teams, gets a private report',
    () => reports()[0],
  );
  narrator.quote(report.plainText);
  await narrator.check(
    'Its insights are the planted ones',
    () =>
      report.buttons.length === PLANTED.length &&
      PLANTED.every((name) => report.buttons.includes(`Not useful: ${name}`)),
  );
  await narrator.check(
    'Its summary leaves out the invented number',
    () => report.plainText.includes('From a scripted model') && !report.plainText.includes('83.5'),
  );
  await narrator.check('It comes by mail too', () => mail.received[0]);
  await schedule.run();
  await narrator.check('There is one report, and nothing on the team of 9', () =>
    [
      reports().map(({ plainText }) => plainText),
      mail.received.map(({ subject }) => subject),
    ].every(([only, ...others]) => only?.includes(engineering.name) && others.length === 0),
  );
  anthropic.roles.analyst = undefined;
  await schedule.resume();
}
