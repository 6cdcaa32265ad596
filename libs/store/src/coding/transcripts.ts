import type { Keyring } from '@rookery/runtime';
import type { TranscriptEntry } from '@rookery/schemas';
import { sql } from 'kysely';
import type { Database } from '../database';
import { type Checkpoint, openCheckpoint, sealCheckpoint } from './sealed';
import { SEALED_AS } from '../sealed-as';

/** What is written in the same transaction as an entry, so that the two can never disagree. */
export interface Alongside {
  checkpoint?: Checkpoint;
  /** A tool's output in full, where the entry holds only its head and tail. */
  wholeOutput?: string;
  /** The message that the entry passes on. */
  messageId?: string;
}

export interface TranscriptLine extends Alongside {
  entry: TranscriptEntry;
}

/** All that another worker needs to carry on a task: what was said, and the state of the files. */
export class Transcripts {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
  ) {}

  async read(task: number): Promise<TranscriptEntry[]> {
    const rows = await this.#entries(task).select('entry').execute();
    return rows.map(
      ({ entry }) => this.keyring.openJson(entry, SEALED_AS.transcriptEntry) as TranscriptEntry,
    );
  }

  async page(
    task: number,
    after: string | undefined,
    limit: number,
  ): Promise<{ position: number; at: Date; entry: TranscriptEntry }[]> {
    const rows = await this.#entries(task)
      .select(['position', 'at', 'entry'])
      .where(sql<boolean>`position > ${after ?? -1}::bigint`)
      .limit(limit)
      .execute();
    return rows.map((row) => ({
      ...row,
      entry: this.keyring.openJson(row.entry, SEALED_AS.transcriptEntry) as TranscriptEntry,
    }));
  }

  /** All or none. Returns false, having written nothing, if another attempt has taken `from`. */
  append(task: number, from: number, lines: TranscriptLine[]): Promise<boolean> {
    return this.database.transaction().execute(async (transaction) => {
      // A step that has yet to hear of its end must not add to a transcript that was purged.
      const last = transaction
        .selectFrom('transcript_entries')
        .select('position')
        .where('task', '=', task)
        .where('position', '=', from - 1);
      if (from > 0 && !(await last.executeTakeFirst())) return false;

      for (const [index, { entry, checkpoint, wholeOutput, messageId }] of lines.entries()) {
        const written = await transaction
          .insertInto('transcript_entries')
          .values({
            task,
            position: from + index,
            entry: this.keyring.sealJson(entry, SEALED_AS.transcriptEntry),
            whole_output:
              wholeOutput === undefined
                ? null
                : this.keyring.sealJson(wholeOutput, SEALED_AS.transcriptEntry),
          })
          .onConflict((conflict) => conflict.doNothing())
          .returning('position')
          .executeTakeFirst();
        // Positions have no gaps, so only the first can be taken.
        if (!written) return false;
        if (checkpoint) await this.saveCheckpoint(task, checkpoint, transaction);
        if (messageId)
          await transaction
            .updateTable('coding_messages')
            .set({ read: true })
            .where('id', '=', messageId)
            .execute();
      }
      return true;
    });
  }

  /** One entry at a time, since whole outputs can be large. */
  async *export(
    task: number,
  ): AsyncGenerator<TranscriptEntry & { at: Date; wholeOutput?: string }> {
    for (let position = 0; ; position++) {
      const row = await this.#entries(task)
        .selectAll()
        .where('position', '=', position)
        .executeTakeFirst();
      if (!row) return;
      const wholeOutput = row.whole_output
        ? (this.keyring.openJson(row.whole_output, SEALED_AS.transcriptEntry) as string)
        : undefined;
      yield {
        at: row.at,
        ...(this.keyring.openJson(row.entry, SEALED_AS.transcriptEntry) as TranscriptEntry),
        wholeOutput,
      };
    }
  }

  async unreadMessages(task: number): Promise<{ id: string; text: string }[]> {
    const rows = await this.database
      .selectFrom('coding_messages')
      .select(['id', 'text'])
      .where('task', '=', task)
      .where('read', '=', false)
      .orderBy('id')
      .execute();
    return rows.map(({ id, text }) => ({
      id,
      text: this.keyring.openJson(text, SEALED_AS.codingMessage) as string,
    }));
  }

  async saveCheckpoint(task: number, files: Checkpoint, database = this.database): Promise<void> {
    const checkpoint = sealCheckpoint(this.keyring, files);
    await database
      .updateTable('coding_tasks')
      .set({ checkpoint })
      .where('number', '=', task)
      .execute();
  }

  /** Undefined while the files are those of the base commit. */
  checkpoint(task: number): Promise<Checkpoint | undefined> {
    return this.#files(task, 'checkpoint');
  }

  /** The files as they were when the new tests were seen to fail. */
  redFiles(task: number): Promise<Checkpoint | undefined> {
    return this.#files(task, 'red_files');
  }

  async #files(task: number, column: 'checkpoint' | 'red_files'): Promise<Checkpoint | undefined> {
    const row = await this.database
      .selectFrom('coding_tasks')
      .select((row) => row.ref(column).as('sealed'))
      .where('number', '=', task)
      .executeTakeFirst();
    const files = row?.sealed ? openCheckpoint(this.keyring, row.sealed) : undefined;
    return files?.patch.length ? files : undefined;
  }

  #entries(task: number) {
    return this.database
      .selectFrom('transcript_entries')
      .where('task', '=', task)
      .orderBy('position');
  }
}
