import { Inject, Injectable } from '@nestjs/common';
import { addressesOf, isListed, personKey } from '@rookery/rules';
import { publicSummary, type Runtime, searchAttributes } from '@rookery/runtime';
import { type ApproverStanding, TASK_QUEUE } from '@rookery/schemas';
import type { Decider } from '@rookery/store';
import type { membershipStanding } from '@rookery/workflows';
import type { Client } from '@temporalio/client';
import { randomUUID } from 'node:crypto';
import { senderOf } from '../orders/orders.service';
import type { Caller } from '../rest';
import { RUNTIME, TEMPORAL } from '../tokens';

const FRESH_MS = 5 * 60_000;
const RETRY_MS = 10_000;
const WAIT_MS = 8000;

/** For which teams each caller decides. It only chooses what to show: each decision is judged afresh. */
@Injectable()
export class Standings {
  readonly #known = new Map<string, { until: number; standing: Promise<ApproverStanding> }>();

  constructor(
    @Inject(RUNTIME) private readonly runtime: Runtime,
    @Inject(TEMPORAL) private readonly temporal: Client,
  ) {}

  async of(caller: Caller): Promise<Decider> {
    const { actor, teams } = await this.#cached(caller);
    return { key: personKey(actor), addresses: addressesOf(actor), teams };
  }

  #cached(caller: Caller): Promise<ApproverStanding> {
    const actor = { ...caller, ...senderOf(caller), platform: 'console' } as const;
    const teams = this.runtime.policy.membership?.teams;
    if (caller.role === 'viewer' || !teams) return Promise.resolve({ actor, teams: [] });
    const known = this.#known.get(caller.email);
    if (known && known.until > Date.now()) return known.standing;

    const entry = {
      until: Date.now() + FRESH_MS,
      standing: this.#ask(caller).then(
        (found) => found ?? { actor, teams: [] },
        // With no worker to ask, only the teams that list them by address are known.
        (): ApproverStanding => {
          entry.until = Date.now() + RETRY_MS;
          const named = teams.filter(({ approvers }) => isListed(caller, approvers.people));
          return {
            actor,
            teams: named.map(({ groupId, allowSelfApproval }) => ({
              groupId,
              allowSelfApproval,
              onlyIfEscalated: false,
            })),
          };
        },
      ),
    };
    this.#known.set(caller.email, entry);
    return entry.standing;
  }

  #ask(caller: Caller): Promise<ApproverStanding | undefined> {
    return this.temporal.withDeadline(Date.now() + WAIT_MS, () =>
      this.temporal.workflow.execute<typeof membershipStanding>('membershipStanding', {
        workflowId: `standing-${randomUUID()}`,
        taskQueue: TASK_QUEUE,
        args: [senderOf(caller)],
        workflowExecutionTimeout: '1 minute',
        staticSummary: publicSummary('find out for which teams someone decides'),
        typedSearchAttributes: searchAttributes('console', 'standing'),
      }),
    );
  }
}
