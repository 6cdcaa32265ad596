import type { Answer, ChangeCommand, Click, Envelope, Line } from '@rookery/schemas';
import { getExternalWorkflowHandle, isCancellation } from '@temporalio/workflow';
import { clickSignal, probeSignal } from '../chat/signals';
import { setbackFrom } from '../failures';
import { JOB, REQUEST, STATE } from '../search-attributes';
import { startOnce } from '../start-once';
import { openRequest, preparePetition, previewClick } from './activities';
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
      const { line, run } = await openRequest(petition, person, position);
      lines.push(line);
      if (!run) continue;
      await startOnce(membershipRequest, run, run.input, [
        { key: JOB, value: 'membership' },
        { key: STATE, value: run.input.status.state },
        { key: REQUEST, value: run.input.number },
      ]);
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
  try {
    const run = openWorkflowId && getExternalWorkflowHandle(openWorkflowId);
    if (run) await (answer ? run.signal(probeSignal) : run.signal(clickSignal, click));
  } catch (error) {
    if (isCancellation(error)) throw error;
    await closeIfOrphaned(number);
    return { lines: [[`Request #${number} is closed.`]], refusal: 'conflict' };
  }
  if (answer) return { lines: [answer], refusal: denied ? 'forbidden' : 'conflict' };
  return { lines: [], askedInSameThread };
}
