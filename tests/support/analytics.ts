import { AnalyticsSchedule, ask, eventually, idOf, type Room } from '@rookery/cli/stack';
import { addDays, weekOf } from '@rookery/rules/analytics';
import { cast, type Person } from '@rookery/simulator';
import { runCli } from './build';
import type { System } from './system';

const { ada } = cast.people;
export const QUESTION = 'Can anyone tell me where the logs are?';

/** The Monday of a week whose report is due, whenever the test runs. */
export const monday = weekOf(addDays(new Date().toISOString().slice(0, 10), -16)).from;

/** A time in UTC, some days after that Monday. */
export const at = (days: number, clock: string) =>
  Date.parse(`${addDays(monday, days)}T${clock}Z`) + 437;

/** Each team is owned by `<its name>-lead`, whom `Analytics.team` makes. */
export const teamsPolicy = (names: string[], more = {}) =>
  names.map((name) => ({ name, owners: [leadOf(name)], reports: ['weekly'], ...more }));
const leadOf = (team: string) => `${team.toLowerCase()}-lead@${cast.domain}`;

export class Analytics {
  constructor(private readonly system: System) {}

  get schedule() {
    return new AnalyticsSchedule(this.system.stack);
  }

  async prepare() {
    await this.schedule.pause();
    await this.ask(this.room([ada]), 'analytics accept terms');
  }

  people(length: number) {
    return Array.from({ length }, () => this.system.newPerson());
  }

  room(members: Person[], { platform = 'slack', ...details } = {}): Room {
    const { directory } = this.system.sim;
    const name = `room-${Math.random().toString(36).slice(2, 8)}`;
    return { platform, channel: directory.addChannel({ name, members, ...details }) };
  }

  ask(room: Room, text: string, from: Person = ada) {
    return ask(this.system.sim, room, from, text);
  }

  /** A team with one enabled channel. */
  async team(
    name: string,
    { size = 10, members = this.people(size), mode = '', platform = 'slack' } = {},
  ) {
    const lead = this.system.newPerson({ email: leadOf(name) });
    const room = this.room(members, { platform });
    expect(await this.ask(room, `analytics enable ${name} ${mode}`)).toContain(
      'Analytics is on in',
    );
    return { name, lead, members, room };
  }

  async post(room: Room, from: Person, text: string, time?: number, thread?: string) {
    const posted = await this.system.sim[room.platform].post({
      from,
      channel: idOf(room),
      text,
      at: time,
      thread,
    });
    expect(posted.status).toBe(200);
    return posted;
  }

  /** Each asks a question that nobody answers, an hour apart on that day. */
  async askInVain(room: Room, askers: Person[], day = 0) {
    for (const [index, from] of askers.entries()) {
      await this.post(room, from, QUESTION, at(day, '09:00') + index * 2_400_000);
    }
  }

  /** Runs the Schedule, and waits for the reports that it starts. */
  async cycle() {
    await this.schedule.run();
    await eventually('every report', async () => {
      return (
        (await this.system.sql('SELECT FROM analytics_reports WHERE finished_at IS NULL'))
          .length === 0
      );
    });
  }

  async counts(team: string) {
    const rows = await this.system.sql(
      'SELECT type, sum(times)::int AS times FROM analytics_signals WHERE team = $1 GROUP BY type',
      [team],
    );
    return Object.fromEntries(rows.map(({ type, times }) => [type, times]));
  }

  received(person: Person) {
    const { slack, teams, mail } = this.system.sim;
    return {
      chat: [...slack.directMessages(person), ...teams.directMessages(person)],
      mail: mail.received.filter(({ to }) => to.includes(person.email)),
    };
  }

  cli(...args: string[]) {
    return runCli([...args, '--data-dir', this.system.dataDir]);
  }
}
