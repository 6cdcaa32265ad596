import { digest } from '@rookery/runtime';
import type { CodingTask } from '@rookery/schemas';

/** Names a task to an outside service, where its number alone could be another installation's. */
export function taskKey({ number, threadKey, createdAt }: CodingTask): string {
  return `${number}-${digest(threadKey, String(createdAt))}`;
}
