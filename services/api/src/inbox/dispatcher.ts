import { publicSummary } from '@rookery/runtime';
import { type ChatEvent, type Click, requestWorkflowId, TASK_QUEUE } from '@rookery/schemas';
import type * as workflows from '@rookery/workflows';
import {
  type Client,
  WorkflowExecutionAlreadyStartedError,
  WorkflowNotFoundError,
} from '@temporalio/client';
import { defineSearchAttributeKey, type SearchAttributePair } from '@temporalio/common';

/** Without one, the client would go on retrying for some 20 s. */
const DEADLINE_MS = 5000;

const CLICK_SIGNAL: typeof workflows.clickSignal.name = 'click';
const JOB = defineSearchAttributeKey('RookeryJob', 'KEYWORD');
const STATE = defineSearchAttributeKey('RookeryState', 'KEYWORD');
const REQUEST = defineSearchAttributeKey('RookeryRequest', 'INT');

export function workflowIdFor(event: ChatEvent): string {
  return event.type === 'click' ? requestWorkflowId(event.choice.number) : `chat-${event.key}`;
}

/** Hands an event to Temporal. Safe to repeat: starts are unique by id, and clicks by their key. */
export class Dispatcher {
  constructor(private readonly temporal: Client) {}

  dispatch(event: ChatEvent, workflowId: string): Promise<void> {
    return this.temporal.withDeadline(Date.now() + DEADLINE_MS, () => {
      if (event.type === 'click') return this.#signal(event, workflowId);
      const platform = event.place.platform === 'slack' ? 'Slack' : 'Teams';
      return this.#start('chatCommand', workflowId, event, `answer a message in ${platform}`, [
        { key: JOB, value: 'chat' },
        { key: STATE, value: 'answering' },
      ]);
    });
  }

  async #signal(click: Click, workflowId: string): Promise<void> {
    try {
      await this.temporal.workflow.getHandle(workflowId).signal(CLICK_SIGNAL, click);
    } catch (error) {
      if (!(error instanceof WorkflowNotFoundError)) throw error;
      const { job, number } = click.choice;
      await this.#start(
        'membershipLateClick',
        `click-${click.key}`,
        click,
        `answer a late click on request ${number}`,
        [
          { key: JOB, value: job },
          { key: STATE, value: 'late-click' },
          { key: REQUEST, value: number },
        ],
      );
    }
  }

  async #start(
    type: keyof typeof workflows,
    workflowId: string,
    event: ChatEvent,
    summary: string,
    typedSearchAttributes: SearchAttributePair[],
  ): Promise<void> {
    try {
      await this.temporal.workflow.start(type, {
        workflowId,
        taskQueue: TASK_QUEUE,
        args: [event],
        workflowIdReusePolicy: 'REJECT_DUPLICATE',
        staticSummary: publicSummary(summary),
        typedSearchAttributes,
      });
    } catch (error) {
      if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    }
  }
}
