import { threadKey } from '@rookery/connectors/chat';
import { isPleasantry, isStop, plainText, withChoice } from '@rookery/rules';
import { publicSummary } from '@rookery/runtime';
import {
  type AgentChoice,
  agentMismatch,
  type Answer,
  type CodingTask,
  type Envelope,
  type Line,
  type Repository,
  type Requester,
  type Review,
  type TaskFacts,
  taskWorkflowId,
} from '@rookery/schemas';
import { forgeOf, type Needs } from './dependencies';
import { directorOf, knownRepositories, NOT_ALLOWED, repositoryMeant } from './directing';

const MAX_TASK_LENGTH = 20_000;
const CONTEXT_MESSAGES = 30;
const CONTEXT_MESSAGE_LENGTH = 3000;

export interface TaskRun {
  number: number;
  workflowId: string;
  summary: string;
}

/** `wake` is a task whose agent may be waiting for the message that it has just been left. */
type Remark = { answer: Line[]; refusal?: Answer['refusal']; wake?: number };
export type Acceptance = Remark | { run: TaskRun } | { stop: TaskRun; by: Requester };

export interface IntakeActivities {
  /** Starts a task, steers the one that is running in the thread, or continues a finished one. */
  acceptTask(mention: Envelope, text: string, choice?: AgentChoice): Promise<Acceptance>;
  acceptReview(review: Review): Promise<Acceptance>;
  acceptStop(mention: Envelope): Promise<Acceptance>;
}

export function runOf({ number, repository }: CodingTask): TaskRun {
  return {
    number,
    workflowId: taskWorkflowId(number),
    summary: publicSummary(`task ${number} in ${repository.name}`),
  };
}

export function createIntakeActivities({
  policy,
  tasks,
  people,
  messenger,
  github,
  redact,
}: Needs<'policy' | 'tasks' | 'people' | 'messenger' | 'github' | 'redact'>): IntakeActivities {
  const director = (mention: Envelope): Promise<Requester | undefined> =>
    directorOf({ policy, people }, mention);

  /** Nobody is scolded for talking in a thread. */
  const say = ({ overheard }: Envelope, text: string): Remark => ({
    answer: overheard ? [] : [[text]],
    refusal: text === NOT_ALLOWED ? 'forbidden' : 'conflict',
  });

  async function readContext({ place }: Envelope, task: string): Promise<string | undefined> {
    const said = (await messenger.platform(place).readThread(place, CONTEXT_MESSAGES)).map(
      ({ author, body }) => ({
        author,
        text: plainText({
          ...body,
          text: body.text.slice(0, CONTEXT_MESSAGE_LENGTH),
          html: body.html?.slice(0, CONTEXT_MESSAGE_LENGTH),
        }),
      }),
    );
    const lines = said
      .filter(({ text }) => text && !text.endsWith(task))
      .map(({ author, text }) => `${author}: ${text}`);
    return redact(lines.join('\n')) || undefined;
  }

  /** Today's settings for it, if it is still allowed. One given by path was never in the policy. */
  async function currentSettings({
    repository,
    origin,
    requester,
  }: CodingTask): Promise<Repository | undefined> {
    const isSame = ({ github, remote }: Repository): boolean =>
      github === repository.github && remote === repository.remote;
    return (
      (await knownRepositories({ policy, github })).find(isSame) ??
      (origin || requester.chat ? undefined : repository)
    );
  }

  /** A task that ended before it had a plan knows nothing of the branch, and is passed over. */
  async function lastPlanned({ number, state, plan, continues }: CodingTask): Promise<number> {
    if (plan || !continues || state === 'running') return number;
    return lastPlanned(await tasks.get(continues));
  }

  async function submit(
    key: string,
    thread: string,
    facts: Omit<TaskFacts, 'createdAt'>,
  ): Promise<Acceptance> {
    const text = redact(facts.text);
    const { task, steered } = await tasks.submit({
      key,
      threadKey: thread,
      facts: { ...facts, text, createdAt: Date.now() },
    });
    if (!steered) return { run: runOf(task) };
    const wake = task.commission?.job === 'fleet' ? task.number : undefined;
    return { answer: [[`Passed on to task #${task.number}.`]], wake };
  }

  return {
    async acceptTask(mention, text, choice = {}) {
      const requester = await director(mention);
      if (!requester) return say(mention, NOT_ALLOWED);
      if (text.length > MAX_TASK_LENGTH)
        return say(mention, `A task can be at most ${MAX_TASK_LENGTH} characters long.`);

      const { key, place } = mention;
      const earlier = await tasks.latestInThread(threadKey(place));
      // The console shows progress itself, so it leaves a task in the thread where it began.
      const origin = place.platform === 'console' ? earlier?.origin : place;
      if (earlier) {
        const repository = await currentSettings(earlier);
        if (!repository)
          return say(mention, `${earlier.repository.name} is no longer open to tasks.`);
        const { context } = earlier;
        return submit(key, earlier.threadKey, {
          text,
          requester,
          origin,
          repository,
          context,
          continues: await lastPlanned(earlier),
        });
      }

      const repository = await repositoryMeant({ policy, github }, text, place);
      if (typeof repository === 'string') return say(mention, repository);
      const chosen = withChoice(repository, choice);
      const mismatch = agentMismatch(policy, chosen);
      if (mismatch) return say(mention, mismatch);
      return submit(key, threadKey(place), {
        text,
        requester,
        origin,
        repository: chosen,
        context: origin && (await readContext(mention, text)),
      });
    },

    async acceptReview({ key, repo, pull, login, body, path, line, diffHunk }) {
      const earlier = await tasks.latestForPull(repo, pull);
      const mayDirect =
        earlier && !isPleasantry(body) && (await forgeOf(github).canWrite(repo, login));
      if (!earlier || !mayDirect) return { answer: [] };
      const latest = (await tasks.latestInThread(earlier.threadKey)) ?? earlier;
      const requester = { name: login };
      if (isStop(body))
        return latest.state === 'running' ? { stop: runOf(latest), by: requester } : { answer: [] };
      const repository = await currentSettings(earlier);
      if (!repository) return { answer: [] };

      const where = path
        ? `\n\nThis review comment is on ${path}${line ? `, line ${line}` : ''}:\n${diffHunk ?? ''}`
        : '';
      const text = (body + where).slice(0, MAX_TASK_LENGTH).toWellFormed();
      return submit(key, latest.threadKey, {
        text,
        requester,
        origin: latest.origin,
        repository,
        continues: await lastPlanned(latest),
      });
    },

    async acceptStop(mention) {
      const by = await director(mention);
      if (!by) return say(mention, NOT_ALLOWED);
      const task = await tasks.latestInThread(threadKey(mention.place));
      return task?.state === 'running'
        ? { stop: runOf(task), by }
        : say(mention, 'No task is running in this thread.');
    },
  };
}
