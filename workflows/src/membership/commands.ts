import type { RunStart } from '@rookery/activities';
import type { Answer, ChangeCommand, Click, Envelope, Line } from '@rookery/schemas';
import { getExternalWorkflowHandle, isCancellation } from '@temporalio/workflow';
import { clickSignal, probeSignal } from '../chat/signals';
import { pauseAfter } from '../eager-activities';
import { setbackFrom } from '../failures';
import { JOB, REQUEST, STATE } from '../search-attributes';
import { startOnce } from '../start-once';
import {
  findRunStart,
  openRequest,
  preparePetition,
  previewClick,
  tryToShowCard,
} from './activities';
import { closeIfOrphaned } from './late-click';
import { membershipRequest } from './membership-request';

export { describeRequests } from './activities';

/** One request for each person, numbered in the order of the message. */
export async function openRequests(mention: Envelope, command: ChangeCommand): Promise<Answer> {
  const petition = await preparePetition(mention, command);
  if ('refusal' in petition) return { lines: [[petition.refusal]], refusal: 'forbidden' };

  const lines: Line[] = [];
  for (const [position, person] of command.people.entries()) {
    try {
      const { line, run, earlierRun } = await openRequest(petition, person, position);
      lines.push(line);
      if (earlierRun) await startRequest(earlierRun);
      if (!run) continue;
      // The first card need not wait for its workflow to start. The rest must not hold up the reply.
      const cardInMs =
        position === 0 ? await tryToShowCard(run.input.number).then(() => null, pauseAfter) : 0;
      await startRequest({ ...run, input: { ...run.input, cardInMs } });
    } catch (error) {
      const rest = position === 0 ? 'No request was made' : 'No request was made for the rest';
      lines.push([`${rest}, so please ask again later. ${setbackFrom(error).message}`]);
      return { lines, refusal: 'failed' };
    }
  }
  return { lines };
}

/** "cancel 12" is a click like any other, so it takes its turn among the approvers' clicks. */
export async function cancelRequest(mention: Envelope, number: number): Promise<Line[]> {
  const { lines, refusal, askedInSameThread } = await passOnClick({
    ...mention,
    type: 'click',
    choice: { job: 'membership', number, verb: 'cancel' },
  });
  if (refusal) return lines;
  // The request announces its own end in the thread where it was made.
  return askedInSameThread && !mention.place.responseOnly
    ? []
    : [[`Cancelling request #${number}.`]];
}

/** Refuses at once what would be refused. The rest is signalled to the request, which judges it again. */
export async function passOnClick(click: Click): Promise<Answer & { askedInSameThread?: boolean }> {
  const { number } = click.choice;
  const { answer, denied, openWorkflowId, askedInSameThread } = await previewClick(click);
  const run = openWorkflowId ? getExternalWorkflowHandle(openWorkflowId) : undefined;
  const signal = async () => (answer ? run?.signal(probeSignal) : run?.signal(clickSignal, click));
  try {
    await signal().catch(async (error: unknown) => {
      // A request is stored, and may be seen, a moment before its workflow starts.
      const start = !isCancellation(error) && (await findRunStart(number));
      if (!start) throw error;
      await startRequest(start).then(signal);
    });
  } catch (error) {
    if (isCancellation(error)) throw error;
    await closeIfOrphaned(number);
    return { lines: [[`Request #${number} is closed.`]], refusal: 'conflict' };
  }
  if (answer) return { lines: [answer], refusal: denied ? 'forbidden' : 'conflict' };
  return { lines: [], askedInSameThread };
}

function startRequest(run: RunStart): Promise<void> {
  return startOnce(membershipRequest, run, run.input, [
    { key: JOB, value: 'membership' },
    { key: STATE, value: run.input.status.state },
    { key: REQUEST, value: run.input.number },
  ]);
}
