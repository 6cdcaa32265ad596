import type { Drafts, Snapshot } from '@rookery/connectors/git';
import { listOf } from '@rookery/rules';
import {
  applyMarks,
  criteriaOf,
  finishStep,
  folderOf,
  isInPlanFolder,
  MAX_MEMORY_LENGTH,
  MAX_PLAN_BYTES,
  memoryFile,
  MESSAGE_FILE,
  plainTextOf,
  readMarks,
} from '@rookery/rules/plans';
import type { Redact } from '@rookery/runtime';
import type { AgentStep, CodingTask, Iteration, PlanRun } from '@rookery/schemas';
import {
  iterationOf,
  type IterationRef,
  type Needs,
  withDrafts,
  withIteration,
} from './dependencies';

const FILES_NAMED = 5;

/** What the agent says of its task. */
export interface Claim {
  /** Whether it has ticked or blocked anything. */
  marked: boolean;
  /** The step that would see to the rest, if anything is left. */
  finish?: AgentStep;
}

/**
 * The plan, the memory and COMMIT.md are among the agent's files only while it works. The checks
 * see just what would be committed. Each call has a key, and the first call with it counts.
 */
export interface PaperActivities {
  handOutPapers(ref: IterationRef, key: string): Promise<void>;
  takeInPapers(ref: IterationRef, key: string): Promise<Claim>;
  /** Leaves only code among the changes that are kept, so that no follow-up can commit a tick. */
  withdrawPapers(ref: IterationRef): Promise<void>;
}

const isPaper = (path: string): boolean => isInPlanFolder(path) || path === MESSAGE_FILE;

function claimOf(iteration: Iteration, redact: Redact): Claim {
  const states = criteriaOf(iteration);
  const open = states.filter(({ state }) => state === 'open').map(({ text }) => redact(text));
  const isSettled = open.length === 0 || states.some(({ state }) => state === 'blocked');
  return { marked: iteration.marks.length > 0, finish: isSettled ? undefined : finishStep(open) };
}

export function createPaperActivities(
  dependencies: Needs<'runs' | 'tasks' | 'transcripts' | 'workspaces' | 'github' | 'redact'>,
): PaperActivities {
  const { runs, tasks, transcripts, redact } = dependencies;

  async function change(
    { run, number }: IterationRef,
    key: string,
    edit: (drafts: Drafts, run: PlanRun, task: CodingTask, files?: Snapshot) => Promise<Snapshot>,
  ): Promise<void> {
    // In this order: the files of a task that lacks the key are still those from before it.
    const files = await transcripts.checkpoint(number);
    const task = await tasks.get(number);
    if (task.checks.some((each) => each.key === key)) return;
    const checkpoint = await withDrafts(dependencies, task, async (drafts) =>
      edit(drafts, await runs.get(run), task, files),
    );
    await tasks.recordCheck(number, { key, stage: 'step', results: [] }, { checkpoint });
  }

  async function takeIn(
    drafts: Drafts,
    run: PlanRun,
    { number }: CodingTask,
    files?: Snapshot,
  ): Promise<Snapshot> {
    const iteration = iterationOf(run, number);
    const { file } = iteration;
    const papers = await runs.papers(number);
    const original = Buffer.from(papers.original, 'base64');
    const own = [file, memoryFile(folderOf(file)), MESSAGE_FILE];
    const theirs = await drafts.filesOf(files);
    const [plan = '', memory = papers.memory, message] = await Promise.all(
      own.map(async (path) => plainTextOf(await theirs.read(path, 4 * MAX_PLAN_BYTES))),
    );

    const { marks, strayed } = readMarks(iteration, plainTextOf(original) ?? '', plan);
    for (const mark of marks) mark.blockedBy &&= redact(mark.blockedBy);
    const marked = applyMarks(original, iteration, marks);
    const others = (files ? await drafts.changes(files) : [])
      .map(({ path }) => path)
      .filter((path) => isInPlanFolder(path) && !own.includes(path));
    const fits = memory.length <= MAX_MEMORY_LENGTH || memory === papers.memory;
    const notices = [
      strayed && `The agent changed more of ${file} than its own boxes. That was undone.`,
      others.length > 0 &&
        `The agent changed ${redact(listOf(others.slice(0, FILES_NAMED)))}. That was undone.`,
      !fits && `The agent made the memory over ${MAX_MEMORY_LENGTH} characters. That was undone.`,
    ].filter((notice) => notice !== false);

    const kept = {
      ...papers,
      plan: plainTextOf(marked) ?? '',
      memory: fits ? redact(memory) : papers.memory,
      message: message && redact(message),
    };
    await runs.keepPapers(number, kept, { replace: true });
    await runs.update(run.number, (now) =>
      withIteration(now, number, {
        marks,
        notices: [...new Set([...iteration.notices, ...notices])],
      }),
    );

    const checked = await drafts.edit(files, { undo: isPaper, files: { [file]: marked } });
    if (checked.patch.length > 0 || marks.length === 0) return checked;
    // The box was ticked in the last commit and emptied since. With no change, no check would run.
    return drafts.edit(checked, { files: { [file]: Buffer.concat([marked, Buffer.from('\n')]) } });
  }

  return {
    handOutPapers: (ref, key) =>
      change(ref, key, async (drafts, run, { number }, files) => {
        const { file } = iterationOf(run, number);
        const { plan, memory, message } = await runs.papers(number);
        return drafts.edit(files, {
          files: {
            [file]: Buffer.from(plan),
            [memoryFile(folderOf(file))]: Buffer.from(memory),
            [MESSAGE_FILE]: message ? Buffer.from(message) : null,
          },
        });
      }),

    async takeInPapers(ref, key) {
      await change(ref, key, takeIn);
      return claimOf(iterationOf(await runs.get(ref.run), ref.number), redact);
    },

    withdrawPapers: (ref) =>
      change(ref, 'withdraw', (drafts, _run, _task, files) =>
        drafts.edit(files, { undo: isPaper }),
      ),
  };
}
