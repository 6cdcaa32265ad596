import type { Keyring } from '@rookery/runtime';
import type { TranscriptEntry, Vitals } from '@rookery/schemas';
import { type RawBuilder, sql } from 'kysely';
import { openTask, type Row } from '../coding/task-row';
import type { Database } from '../database';
import { SEALED_AS } from '../sealed-as';
import { openAgent } from './agents';

const MOST_LISTED = 200;
/** Enough to hold several replies with their results. */
const ENTRIES_READ = 16;

type VitalsRow = Row & {
  agent: number;
  name: string;
  details: Buffer | null;
  quiet_ms: number;
  latest: Buffer[];
};

/** Every agent, of the fleet or not, with its signs of life. */
export class Roll {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  /** Those that run come first, and then the fleet's that have ended. */
  all(): Promise<Vitals[]> {
    return this.#read(sql`t.number IN (
      SELECT number FROM coding_tasks WHERE state = 'running' UNION SELECT task FROM fleet_agents)`);
  }

  of(tasks: number[]): Promise<Vitals[]> {
    return this.#read(sql`t.number = ANY(${tasks}::bigint[])`);
  }

  async runningInFleet(): Promise<number> {
    const { count } = await this.database
      .selectFrom('fleet_agents')
      .innerJoin('coding_tasks', 'coding_tasks.number', 'fleet_agents.task')
      .where('state', '=', 'running')
      .select(sql<number>`count(*)::int`.as('count'))
      .executeTakeFirstOrThrow();
    return count;
  }

  async #read(condition: RawBuilder<unknown>): Promise<Vitals[]> {
    const { rows } = await sql<VitalsRow>`
      SELECT t.number, t.thread_key, t.facts, t.progress, t.version, a.number AS agent, a.name, a.details,
        (1000 * extract(epoch FROM now() - greatest(t.touched_at, a.pulse_at, e.at)))::float8 AS quiet_ms,
        coalesce(e.latest, '{}') AS latest
      FROM coding_tasks t LEFT JOIN fleet_agents a ON a.task = t.number, LATERAL (
        SELECT max(at) AS at, array_agg(entry ORDER BY position DESC) AS latest FROM (
          SELECT at, entry, position FROM transcript_entries WHERE task = t.number AND t.state = 'running'
          ORDER BY position DESC LIMIT ${ENTRIES_READ}) newest) e
      WHERE ${condition} ORDER BY t.state = 'running' DESC, coalesce(a.number, t.number) DESC
      LIMIT ${MOST_LISTED}`.execute(this.database);
    return rows.map((row) => this.#open(row));
  }

  #open(row: VitalsRow): Vitals {
    const { keyring } = this;
    const { agent: number, number: task, name, details } = row;
    const latest = row.latest.map(
      (entry) => keyring.openJson(entry, SEALED_AS.transcriptEntry) as TranscriptEntry,
    );
    const calls = latest.flatMap((entry) => (entry.type === 'reply' ? [callsOf(entry)] : []));
    const results = latest.findIndex(({ type }) => type !== 'result');
    const [last] = latest;
    const isInCall = latest[results]?.type === 'reply' && results < (calls[0]?.length ?? 0);
    return {
      task: openTask(keyring, row),
      agent: details ? openAgent(keyring, { number, task, name, details }) : undefined,
      quietMs: row.quiet_ms,
      isThinking: last !== undefined && last.type !== 'outcome' && !isInCall,
      latestCalls: calls.map((each) => each.join('\n')),
    };
  }
}

function callsOf({ content }: { content: object[] }): string[] {
  return (content as { type: string; name?: string; input?: unknown }[])
    .filter(({ type }) => type === 'tool_use')
    .map(({ name, input }) => JSON.stringify([name, input]));
}
