import { ask, idOf, type Room } from '@rookery/cli/stack';
import { cast, type MadeUpMessage, teamChat } from '@rookery/simulator';
import pg from 'pg';
import type { Rig } from '../rig';
import { inParallel, send } from '../rig/load';
import { Meter } from '../rig/meter';
import { record } from '../rig/recorder';
import { compareRates, inTurns } from './comparison';

const MESSAGES = 3000;
const SENDERS = 32;

/** The messages are dated a second apart, from a day ago. */
let clock = Date.now() - 86_400_000;

/** Channel messages a second, each classified and counted before it is acknowledged. */
export async function measureIngest(rig: Rig, rounds: number, channels: number) {
  const rooms = await enableRooms(rig, channels);
  const usage = await inTurns(rounds, async (side, round) => {
    const webhooks = await record(rig.stack, () => chatIn(rig, rooms, round));
    const origin = side === 'floor' ? rig.floorUrl : rig.stack.apiUrl;
    const before = await messagesCounted(rig);
    const meter = await new Meter().time(() =>
      inParallel(webhooks, SENDERS, (webhook) => send(origin, webhook)),
    );
    // A gate that dropped them would be quick too.
    const counted = (await messagesCounted(rig)) - before;
    if (side === 'rookery' && counted !== MESSAGES)
      throw new Error(`Of ${MESSAGES} messages, ${counted} were counted.`);
    return meter;
  });
  return compareRates(usage, MESSAGES);
}

async function enableRooms({ stack, organisation }: Rig, length: number): Promise<Room[]> {
  const { simulator } = stack;
  const members = organisation.people.slice(0, 20);
  const rooms = Array.from({ length }, (_, n): Room => ({
    platform: 'slack',
    channel: simulator.directory.addChannel({ name: `room-${length}-${n}`, members }),
  }));
  await ask(simulator, rooms[0]!, cast.people.ada, 'analytics accept terms');
  for (const room of rooms)
    await ask(simulator, room, cast.people.ada, 'analytics enable Everyone');
  return rooms;
}

/** The sample team's threads, dealt out so that every channel is talking at once. */
async function chatIn({ stack, organisation }: Rig, rooms: Room[], seed: number): Promise<void> {
  const people = new Map(organisation.people.slice(0, 20).map((person) => [person.name, person]));
  const script = (month: number): MadeUpMessage[] =>
    teamChat({ people: [...people.keys()], end: Date.now(), seed: 1000 * seed + month });
  const talks = rooms.map((room) => ({ room, lines: [] as MadeUpMessage[], ids: new Map() }));
  for (let sent = 0; sent < MESSAGES; sent++) {
    const talk = talks[sent % talks.length]!;
    if (talk.lines.length === 0) talk.lines = script(sent);
    const { id, author, text, thread } = talk.lines.shift()!;
    const posted = await stack.simulator.slack.post({
      from: people.get(author)!,
      channel: idOf(talk.room),
      thread: talk.ids.get(thread),
      text,
      at: (clock += 1000),
    });
    talk.ids.set(id, posted.id);
  }
}

async function messagesCounted({ stack }: Rig): Promise<number> {
  const database = new pg.Client(stack.environment.DATABASE_URL);
  await database.connect();
  const sum = 'SELECT coalesce(sum(messages), 0)::int AS sum FROM analytics_authors';
  return (await database.query(sum).finally(() => database.end())).rows[0].sum;
}
