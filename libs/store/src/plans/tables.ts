import type { PlanRunProgress } from '@rookery/schemas';
import type { Generated } from 'kysely';

/** Every `Buffer` here is sealed. */
export interface PlansTables {
  plan_runs: {
    number: Generated<number>;
    key: string;
    thread_key: string;
    target: string;
    queue: string | null;
    state: PlanRunProgress['state'];
    facts: Buffer;
    progress: Buffer;
    created_at: Generated<Date>;
  };
  plan_papers: { task: number; papers: Buffer };
  project_memories: { id: Generated<number>; names: string[]; text: Buffer };
}
