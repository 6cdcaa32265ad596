import type { BacklogPolicy } from '@rookery/schemas';
import type { BacklogStore } from '@rookery/store';
import type { CodingDependencies } from '../coding/dependencies';

/** The backlog works through the coding job, whose `policy` this also holds. */
export interface BacklogDependencies extends CodingDependencies {
  backlog: BacklogPolicy;
  store: BacklogStore;
  publicUrl: string | undefined;
  clock(): Promise<number>;
}

export type Needs<K extends keyof BacklogDependencies> = Pick<BacklogDependencies, K>;
