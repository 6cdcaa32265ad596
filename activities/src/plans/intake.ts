import { threadKey } from '@rookery/connectors/chat';
import { publicSummary } from '@rookery/runtime';
import {
  type Envelope,
  type Line,
  type PlanOrder,
  type PlanRun,
  planRunWorkflowId,
  type Requester,
} from '@rookery/schemas';
import { directorOf, NOT_ALLOWED, repositoryMeant } from '../coding/directing';
import type { Needs } from './dependencies';

const MAX_ADVICE = 20;
const LONGEST_ADVICE = 4000;

interface RunRef {
  number: number;
  workflowId: string;
  summary: string;
}

type Remark = { answer: Line[] };
type Acceptance = Remark | { run: RunRef; by: Requester };

export interface PlanIntakeActivities {
  /** Returns the run that the order is to start or signal, or else all that there is to say. */
  acceptPlanOrder(mention: Envelope, order: PlanOrder): Promise<Acceptance>;
}

function refOf({ number }: PlanRun): RunRef {
  const summary = publicSummary(`plan run ${number}`);
  return { number, workflowId: planRunWorkflowId(number), summary };
}

/** Nobody is scolded for talking in a thread. */
function say({ overheard }: Envelope, text: string): Remark {
  return { answer: overheard ? [] : [[text]] };
}

export function createIntakeActivities(
  dependencies: Needs<'policy' | 'people' | 'github' | 'runs' | 'tasks' | 'redact'>,
): PlanIntakeActivities {
  const { runs, tasks, redact } = dependencies;

  async function start(
    mention: Envelope,
    by: Requester,
    { text, count }: Extract<PlanOrder, { verb: 'start' }>,
  ): Promise<Acceptance> {
    const { key, place } = mention;
    if (count === 0) return say(mention, 'Ask for at least one task.');
    const repository = await repositoryMeant(dependencies, text, place);
    if (typeof repository === 'string') return say(mention, repository);
    const facts = { requester: by, repository, count, origin: place, createdAt: Date.now() };
    const { run, opened } = await runs.open(key, threadKey(place), facts);
    return opened
      ? { run: refOf(run), by }
      : say(mention, `Plan run #${run.number} is already at work in ${run.repository.name}.`);
  }

  async function advise(
    { key }: Envelope,
    { number }: PlanRun,
    requester: Requester,
    words: string,
  ): Promise<Remark> {
    if (words.length > LONGEST_ADVICE)
      return { answer: [[`A message to a run can be at most ${LONGEST_ADVICE} characters long.`]] };
    const text = redact(words);
    const advice = { key, text: `${requester.name} said during this run: ${text}` };
    const { iterations } = await runs.update(number, (now) => ({
      advice: [...now.advice.filter((each) => each.key !== key), advice].slice(-MAX_ADVICE),
    }));
    const current = iterations.at(-1);
    if (current) await tasks.tell(current.task, key, { requester, text });
    return { answer: [[`Passed on to plan run #${number}.`]] };
  }

  return {
    async acceptPlanOrder(mention, order) {
      const by = await directorOf(dependencies, mention);
      if (!by) return say(mention, NOT_ALLOWED);
      if (order.verb === 'start') return start(mention, by, order);
      const run = await runs.runningIn(threadKey(mention.place));
      if (!run) return say(mention, 'The plan run in this thread has ended.');
      return order.verb === 'advise'
        ? advise(mention, run, by, order.text)
        : { run: refOf(run), by };
    },
  };
}
