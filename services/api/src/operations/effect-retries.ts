import { ConflictException, Inject, Injectable, ServiceUnavailableException } from '@nestjs/common';
import { requestWorkflowId } from '@rookery/schemas';
import type { EffectOrigin, FailedEffect, Store } from '@rookery/store';
import { type Client, isGrpcServiceError } from '@temporalio/client';
import proto from '@temporalio/proto';
import { STORE, TEMPORAL } from '../tokens';

const DEADLINE_MS = 5000;
const GRPC_NOT_FOUND = 5;
const { PENDING_ACTIVITY_STATE_SCHEDULED } = proto.temporal.api.enums.v1.PendingActivityState;

/** Only its activity can perform an effect, so a retry cuts short that activity's pause. */
@Injectable()
export class EffectRetries {
  constructor(
    @Inject(STORE) private readonly store: Store,
    @Inject(TEMPORAL) private readonly temporal: Client,
  ) {}

  async retry({ origin }: FailedEffect): Promise<void> {
    const found = origin ? await this.#wake(origin) : 'gone';
    if (found === 'woken') return;
    if (found === 'running') throw new ConflictException('An attempt is running at this moment.');
    throw new ConflictException(
      (await this.#blockedRequest(origin)) ??
        'Nothing is waiting for this effect any longer: its workflow has given up or moved on.',
    );
  }

  async #wake(origin: EffectOrigin): Promise<'woken' | 'running' | 'gone'> {
    const { activityId: id, ...execution } = origin;
    const { workflowService, options } = this.temporal;
    const run = { namespace: options.namespace, execution };
    try {
      return await this.temporal.withDeadline(Date.now() + DEADLINE_MS, async () => {
        const described = await workflowService.describeWorkflowExecution(run);
        const pending = described.pendingActivities.find(({ activityId }) => activityId === id);
        if (!pending || described.workflowExecutionInfo?.closeTime) return 'gone';
        // A reset would cancel the attempt, perhaps in mid-call.
        if (pending.state !== PENDING_ACTIVITY_STATE_SCHEDULED) return 'running';
        await workflowService.resetActivity({ ...run, id, identity: options.identity });
        return 'woken';
      });
    } catch (cause) {
      if (isGrpcServiceError(cause) && cause.code === GRPC_NOT_FOUND) return 'gone';
      throw new ServiceUnavailableException('Temporal did not take the retry. See Connections.', {
        cause,
      });
    }
  }

  /** A blocked request goes on only when someone whom its policy allows says so. */
  async #blockedRequest(origin: EffectOrigin | undefined): Promise<string | undefined> {
    const number = Number(/-(\d{1,9})$/.exec(origin?.workflowId ?? '')?.[1]);
    if (origin?.workflowId !== requestWorkflowId(number)) return undefined;
    const request = await this.store.membershipRequests.find(number);
    if (!request?.problem || !['approved', 'active'].includes(request.state)) return undefined;
    return `Request #${number} is blocked by this. Mend the cause, then use Retry on that request.`;
  }
}
