import type { TaskProgress } from '@rookery/schemas';
import type { Generated } from 'kysely';

/** Every `Buffer` here is sealed: it holds source code, or what people wrote about it. */
export interface CodingTables {
  coding_tasks: {
    number: Generated<number>;
    key: string;
    thread_key: string;
    repository: string;
    pull_number: number | null;
    state: TaskProgress['state'];
    facts: Buffer;
    progress: Buffer;
    checkpoint: Buffer | null;
    /** The checkpoint on which the new tests were seen to fail. */
    red_files: Buffer | null;
    version: Generated<number>;
    created_at: Generated<Date>;
  };
  coding_branches: { repository: string; branch: string; task: number };
  coding_messages: {
    id: Generated<string>;
    key: string;
    task: number;
    text: Buffer;
    read: Generated<boolean>;
  };
  transcript_entries: {
    task: number;
    position: number;
    at: Generated<Date>;
    entry: Buffer;
    whole_output: Buffer | null;
  };
  token_allowances: {
    task: number;
    pool: string;
    share: number;
    pool_limit: number;
    week_limit: number;
    /** A call was refused for what others had spent. */
    starved: Generated<boolean>;
  };
  token_ledger: {
    id: Generated<string>;
    task: number;
    at: Generated<Date>;
    model: string;
    charged: number;
    input: number | null;
    output: number | null;
    cache_read: number | null;
    cache_write: number | null;
  };
}
