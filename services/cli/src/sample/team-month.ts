import {
  cast,
  type Person,
  type Simulator,
  type Team,
  TEAM_CHANNELS,
  teamChat,
} from '@rookery/simulator';
import { ask, playChat, type Room } from '../stack';

const { olga, ...colleagues } = cast.people;
const { engineering, design } = cast.teams;

/** A seed whose weeks show what was planted, whichever weekday the month starts on. */
const SEED = 1;

export interface TeamRoom extends Room {
  team: Team;
  members: Person[];
}

/** Ada enables three channels for Engineering, which has 11 people, and one for Design, which has 9. */
export async function enableRooms(simulator: Simulator): Promise<TeamRoom[]> {
  const { directory } = simulator;
  const designers = [...'ABCDEFGHI'].map((letter) =>
    directory.addPerson({
      name: `Designer ${letter}`,
      email: `designer.${letter.toLowerCase()}@${cast.domain}`,
    }),
  );
  const open = (
    name: string,
    team: Team,
    members: Person[],
    platform: Room['platform'],
  ): TeamRoom => ({
    platform,
    team,
    members,
    channel: directory.addChannel({ name, team, members }),
  });
  const studio = open('studio', design, designers, 'slack');
  const rooms = [
    ...TEAM_CHANNELS.map((name, index) =>
      open(name, engineering, Object.values(colleagues), index === 0 ? 'teams' : 'slack'),
    ),
    studio,
  ];
  await ask(simulator, studio, colleagues.ada, 'analytics accept terms');
  await Promise.all(
    rooms.map((room) => ask(simulator, room, colleagues.ada, `analytics enable ${room.team.name}`)),
  );
  return rooms;
}

/** With open loops, unowned tasks and after-hours work planted in it. */
export async function playMonth(simulator: Simulator, rooms: TeamRoom[]): Promise<void> {
  const end = Date.now() - 3_600_000;
  await Promise.all(
    rooms.map((room, index) => {
      const month = teamChat({ people: room.members.map(({ name }) => name), end, seed: SEED });
      const own = month.filter(
        ({ channel }) => channel === TEAM_CHANNELS[index % TEAM_CHANNELS.length],
      );
      return playChat(simulator, room, room.members, own);
    }),
  );
}
