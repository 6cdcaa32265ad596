import { cast, TEAM_CHANNELS, teamChat } from '@rookery/simulator';
import { AnalyticsSchedule, ask, playChat, type Room, type Stack } from '../stack';
import type { Narrator } from './narrator';

const { olga, ...colleagues } = cast.people;
const { ada, max } = colleagues;
const { engineering, design } = cast.teams;

/** A seed whose every week shows what was planted, whichever weekday the month starts on. */
const SEED = 1;
const PLANTED = ['open loops', 'tasks with no owner', 'after-hours messages'];

export async function playAnalytics(stack: Stack, narrator: Narrator): Promise<void> {
  const { simulator } = stack;
  const { slack, teams, mail, directory, anthropic } = simulator;
  const schedule = new AnalyticsSchedule(stack);
  await schedule.pause();

  const engineers = Object.values(colleagues);
  const designers = Array.from({ length: 9 }, (_, index) =>
    directory.addPerson({
      name: `Designer ${'ABCDEFGHI'[index]}`,
      email: `designer${index}@${cast.domain}`,
    }),
  );
  const rooms = [
    ...TEAM_CHANNELS.map((name, index) => ({
      name,
      team: engineering,
      members: engineers,
      inTeams: index === 0,
    })),
    { name: 'studio', team: design, members: designers, inTeams: false },
  ].map(({ inTeams, ...details }) => ({
    ...details,
    room: { platform: inTeams ? 'teams' : 'slack', channel: directory.addChannel(details) } as Room,
  }));
  const lobby: Room = {
    platform: 'slack',
    channel: directory.addChannel({ name: 'lobby', members: engineers }),
  };

  narrator.scene(
    'Ada accepts the terms, and enables three channels for Engineering (11 people) and one for Design (9).',
  );
  await ask(simulator, lobby, ada, 'analytics accept terms');
  await Promise.all(
    rooms.map(({ room, team }) => ask(simulator, room, ada, `analytics enable ${team.name}`)),
  );
  const about = await ask(simulator, lobby, max, 'which channels do you read?');
  await narrator.check('Anyone can ask what is read and kept', () =>
    rooms.every(({ name }) => about.includes(name)),
  );
  narrator.quote(about);

  narrator.scene(
    `A month of made-up chat goes through the webhooks. Planted in it: ${PLANTED.join(', ')}.`,
  );
  await Promise.all(
    rooms.map(({ room, members }, index) => {
      const month = teamChat({
        people: members.map(({ name }) => name),
        end: Date.now() - 3_600_000,
        seed: SEED,
      });
      const own = month.filter(
        ({ channel }) => channel === TEAM_CHANNELS[index % TEAM_CHANNELS.length],
      );
      return playChat(simulator, room, members, own);
    }),
  );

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
