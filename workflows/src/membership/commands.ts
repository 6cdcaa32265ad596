import type { OpenedRequest } from '@rookery/activities';
import type { ChangeCommand, Click, Line, Mention } from '@rookery/schemas';
import { WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import { getExternalWorkflowHandle, isCancellation, startChild } from '@temporalio/workflow';
import { clickSignal } from '../chat/signals';
import { setbackFrom } from '../failures';
import { JOB, REQUEST, STATE } from '../search-attributes';
import { openRequest, preparePetition, previewClick } from './activities';
import { closeIfOrphaned } from './late-click';
import { membershipRequest } from './membership-request';

export { describeRequests } from './activities';

type Envelope = Omit<Mention, 'body'>;

/** One request for each person, numbered in the order of the message. */
export async function openRequests(mention: Envelope, command: ChangeCommand): Promise<Line[]> {
  const petition = await preparePetition(mention, command);
  if ('refusal' in petition) return [[petition.refusal]];

  const results: OpenedRequest[] = [];
  for (const [position, person] of command.people.entries()) {
    try {
      results.push(await openRequest(petition, person, position));
    } catch (error) {
      const rest = position === 0 ? 'No request was made' : 'No request was made for the rest';
      results.push({ line: [`${rest}, so please ask again later. ${setbackFrom(error).message}`] });
      break;
    }
  }
  await Promise.all(results.flatMap(({ run }) => (run ? startRun(run) : [])));
  return results.map(({ line }) => line);
}

async function startRun({
  workflowId,
  summary,
  input,
}: NonNullable<OpenedRequest['run']>): Promise<void> {
  try {
    await startChild(membershipRequest, {
      workflowId,
      args: [input],
      parentClosePolicy: 'ABANDON',
      cancellationType: 'ABANDON',
      staticSummary: summary,
      typedSearchAttributes: [
        { key: JOB, value: 'membership' },
        { key: STATE, value: input.status.state },
        { key: REQUEST, value: input.number },
      ],
    });
  } catch (error) {
    // After an operator resets this workflow, its requests are already running.
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
  }
}

/** "cancel 12" is a click like any other, so it takes its turn among the approvers' clicks. */
export async function cancelRequest(mention: Envelope, number: number): Promise<Line[]> {
  const click: Click = {
    ...mention,
    type: 'click',
    choice: { job: 'membership', number, verb: 'cancel' },
  };
  const preview = await previewClick(click);
  if ('answer' in preview) return [preview.answer];
  try {
    await getExternalWorkflowHandle(preview.workflowId).signal(clickSignal, click);
  } catch (error) {
    if (isCancellation(error)) throw error;
    await closeIfOrphaned(number);
    return [[`Request #${number} is already closed.`]];
  }
  // The request announces its own end in the thread where it was made.
  return preview.askedInSameThread && !mention.place.responseOnly
    ? []
    : [[`Cancelling request #${number}.`]];
}
