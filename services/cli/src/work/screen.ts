import type { Repository } from '@rookery/schemas';
import type { RunView } from './follow';

/** What a run is about to do. */
export interface Outset {
  repository: Repository;
  /** The first task, as "TASK-001: Title". */
  first: string;
  tasks: number;
  warnings: string[];
}

/** What the person watching a run can ask for. */
export interface Controls {
  stopNow(): Promise<void>;
  stopAfterTask(wanted: boolean): Promise<void>;
  detach(): void;
}

/** The terminal UI, or plain lines. */
export interface Screen {
  /** False if the person calls it off. */
  announce(outset: Outset): Promise<boolean>;
  open(controls: Controls): { show(view: RunView): void; close(): void | Promise<void> };
}

export function outsetLines({ repository, first, tasks }: Outset): string[] {
  const { name, lint, test } = repository;
  return [
    `${tasks === 1 ? '1 task' : `${tasks} tasks`} to do in ${name}, starting with ${first}`,
    `Checks: ${[lint, test].filter(Boolean).join(', then ') || 'none'}`,
  ];
}
