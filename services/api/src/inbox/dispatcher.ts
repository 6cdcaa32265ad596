import { isOpen, platformName, runFor } from '@rookery/rules';
import { digest, publicSummary, searchAttributes, signalBacklogKeeper } from '@rookery/runtime';
import {
  type AnyClick,
  BACKLOG_WORKFLOW_ID,
  type InboxEvent,
  type MembershipPolicy,
  requestWorkflowId,
  TASK_QUEUE,
} from '@rookery/schemas';
import type { MembershipRequests } from '@rookery/store';
import type * as workflows from '@rookery/workflows';
import {
  type Client,
  WorkflowExecutionAlreadyStartedError,
  WorkflowNotFoundError,
  type WorkflowStartOptions,
} from '@temporalio/client';
import type { SearchAttributePair } from '@temporalio/common';

/** Without one, the client would go on retrying for some 20 s. */
const DEADLINE_MS = 5000;

const CLICK_SIGNAL: typeof workflows.clickSignal.name = 'click';
const FORGE_SIGNAL: typeof workflows.forgeSignal.name = 'forge';
const REQUEST_WORKFLOW: keyof typeof workflows = 'membershipRequest';

export function workflowIdFor(event: InboxEvent): string {
  if (event.type === 'forge') return BACKLOG_WORKFLOW_ID;
  if (event.type === 'review') return `review-${event.key}`;
  // The instruction is part of the id, so that a key used again for another one can be noticed.
  if (event.type === 'order')
    return `order-${digest(event.key, JSON.stringify(event.instruction))}`;
  if (event.type === 'mention') return `chat-${event.key}`;
  const { job, number } = event.choice;
  if (job === 'fleet') return `answer-${event.key}`;
  return job === 'membership' ? requestWorkflowId(number) : `feedback-${event.key}`;
}

/** Hands an event to Temporal. Safe to repeat: starts are unique by id, and clicks by their key. */
export class Dispatcher {
  constructor(
    private readonly temporal: Client,
    private readonly requests: MembershipRequests,
    private readonly policy: MembershipPolicy | undefined,
  ) {}

  dispatch(event: InboxEvent, workflowId: string): Promise<void> {
    return this.temporal.withDeadline(Date.now() + DEADLINE_MS, () => {
      if (event.type === 'click') {
        const { job, number } = event.choice;
        if (job === 'membership') return this.#signal(event, workflowId);
        if (job === 'fleet') {
          const summary = `take an answer to an agent's request ${number}`;
          return this.#start(
            'fleetAnswer',
            workflowId,
            event,
            summary,
            searchAttributes(job, 'answering'),
          );
        }
        return this.#start(
          'analyticsFeedback',
          workflowId,
          event,
          `take feedback on report ${number}`,
          searchAttributes(job, 'answering', number),
        );
      }
      if (event.type === 'forge') return signalBacklogKeeper(this.temporal, FORGE_SIGNAL, event);
      if (event.type === 'review') {
        return this.#start(
          'codingReview',
          workflowId,
          event,
          `read a comment on pull request ${event.pull}`,
          searchAttributes('coding', 'answering'),
        );
      }
      if (event.type === 'order') {
        return this.#start(
          'consoleOrder',
          workflowId,
          event,
          `answer a call to the API: ${event.instruction.verb}`,
          searchAttributes('console', 'answering'),
        );
      }
      return this.#start(
        'chatCommand',
        workflowId,
        event,
        `answer a message in ${platformName(event.place)}`,
        searchAttributes('chat', 'answering'),
      );
    });
  }

  async #signal(click: AnyClick, workflowId: string): Promise<void> {
    try {
      await this.temporal.workflow.getHandle(workflowId).signal(CLICK_SIGNAL, click);
    } catch (error) {
      if (!(error instanceof WorkflowNotFoundError)) throw error;
      if (await this.#startWithClick(click, workflowId)) return;
      const { job, number } = click.choice;
      await this.#start(
        'membershipLateClick',
        `click-${click.key}`,
        click,
        `answer a late click on request ${number}`,
        searchAttributes(job, 'late-click', number),
      );
    }
  }

  /** A card is posted a moment before its workflow starts, and a crash makes that moment long. */
  async #startWithClick(click: AnyClick, workflowId: string): Promise<boolean> {
    const { job, number } = click.choice;
    const request = await this.requests.find(number);
    const rules = this.policy?.teams.find(({ groupId }) => groupId === request?.team.groupId);
    if (!request || !rules || !isOpen(request.state)) return false;
    const { summary, input } = runFor(request, rules);
    try {
      await this.temporal.workflow.signalWithStart(REQUEST_WORKFLOW, {
        ...startOptions(workflowId, input, summary, searchAttributes(job, request.state, number)),
        signal: CLICK_SIGNAL,
        signalArgs: [click],
      });
      return true;
    } catch (error) {
      if (error instanceof WorkflowExecutionAlreadyStartedError) return false; // And has closed.
      throw error;
    }
  }

  async #start(
    type: keyof typeof workflows,
    workflowId: string,
    event: InboxEvent,
    summary: string,
    typedSearchAttributes: SearchAttributePair[],
  ): Promise<void> {
    try {
      await this.temporal.workflow.start(
        type,
        startOptions(workflowId, event, summary, typedSearchAttributes),
      );
    } catch (error) {
      if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    }
  }
}

function startOptions(
  workflowId: string,
  input: unknown,
  summary: string,
  typedSearchAttributes: SearchAttributePair[],
): WorkflowStartOptions {
  return {
    workflowId,
    taskQueue: TASK_QUEUE,
    args: [input],
    workflowIdReusePolicy: 'REJECT_DUPLICATE',
    staticSummary: publicSummary(summary),
    typedSearchAttributes,
  };
}
