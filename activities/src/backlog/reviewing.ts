import { objectionIn } from '@rookery/rules/backlog';
import type { Needs } from './dependencies';

export interface ReviewingActivities {
  /** Reads the self-review that has just ended. Undefined if it approves. */
  readObjection(task: number): Promise<string | undefined>;
}

export function createReviewingActivities({ store }: Needs<'store'>): ReviewingActivities {
  return { readObjection: async (task) => objectionIn((await store.tasks.get(task)).answer ?? '') };
}
