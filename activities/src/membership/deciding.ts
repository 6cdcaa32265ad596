import {
  advance,
  isAvailable,
  isOpen,
  isRepeat,
  refusalOf,
  statePhrase,
  statusOf,
} from '@rookery/rules';
import { metrics } from '@rookery/runtime';
import {
  type Actor,
  type Click,
  clickStepKey,
  type Line,
  type MembershipRequest,
  type RequestStatus,
  type RequestStep,
  requestWorkflowId,
} from '@rookery/schemas';
import { stopIfAbandoned } from '../abandonment';
import { OUTSIDER_REFUSAL } from '../chat/people';
import { type Needs, teamPolicyOf } from './dependencies';
import { type RunStart, runStartOf } from './runs';

export interface DecidingActivities {
  /** Takes the step that a click asks for, if it is allowed. `answer` is for the clicker alone. */
  judgeClick(click: Click): Promise<{ status?: RequestStatus; answer?: Line }>;
  /** Says whether a click would count, and changes nothing. */
  previewClick(click: Click): Promise<{
    answer?: Line;
    denied?: boolean;
    openWorkflowId?: string;
    askedInSameThread?: boolean;
  }>;
  /** What starts the workflow of a request that is open. */
  findRunStart(number: number): Promise<RunStart | undefined>;
  /** For steps that no person takes. `name` makes a repeat harmless. */
  takeStep(number: number, name: string, step: RequestStep): Promise<RequestStatus | undefined>;
}

type Ruling =
  | { request: MembershipRequest; allowed: Actor }
  | { request?: MembershipRequest; answer: Line; repeat?: boolean; denied?: boolean };

export function createDecidingActivities({
  policy,
  requests,
  audit,
  effects,
  people,
  approvers,
}: Needs<
  'policy' | 'requests' | 'audit' | 'effects' | 'people' | 'approvers'
>): DecidingActivities {
  /** Asks outside services only as far as it must, since Retry and Give up are pressed when they fail. */
  async function authorise(
    request: MembershipRequest,
    verb: Click['choice']['verb'],
    clicker: Actor,
  ): Promise<{ actor: Actor; refusal?: string }> {
    const asNoApprover = {
      approver: false,
      admin: approvers.isAdmin(clicker),
      allowSelfApproval: false,
    };
    if (!refusalOf(request, verb, clicker, asNoApprover)) return { actor: clicker };

    const team = teamPolicyOf(policy, request);
    const { actor, ...standing } = await approvers.standingOf(clicker, team, request.escalated);
    const refusalFor = (known: Actor): string | undefined =>
      refusalOf(request, verb, known, { ...standing, allowSelfApproval: team.allowSelfApproval });
    if (!refusalFor(actor) || !standing.approver) return { actor, refusal: refusalFor(actor) };
    const linked = await people.linkToDirectory(actor);
    return { actor: linked, refusal: refusalFor(linked) };
  }

  /** Giving up on a change whose answer was lost must not pass for "nothing happened". */
  async function take(
    request: MembershipRequest,
    key: string,
    step: RequestStep,
  ): Promise<RequestStatus> {
    const { number, state, change } = request;
    const givesUp = state === 'approved' && (step.type === 'cancel' || step.type === 'fail');
    const inDoubt =
      givesUp && (await effects.mayHaveHappened(`${requestWorkflowId(number)}:${change}`));
    const honest = inDoubt
      ? {
          ...step,
          note: `${step.note ?? ''} Graph may have made the change all the same: check the team.`.trim(),
        }
      : step;
    return statusOf(await requests.takeStep(number, key, honest, advance));
  }

  async function rule({ key, place, sender, choice: { number, verb } }: Click): Promise<Ruling> {
    const request = await requests.find(number);
    if (!request) return { answer: [`There is no request #${number}.`] };
    const deny = async (reason: string, actor?: Actor): Promise<Ruling> => {
      const details = { verb, reason, sender: sender.id };
      await audit.append({
        key: `denied:${key}`,
        job: 'membership',
        action: 'deny',
        requestNumber: number,
        actor,
        details,
      });
      return { request, answer: [reason], denied: true };
    };

    const clicker = await people.identify(place, sender);
    if (!clicker) return deny(OUTSIDER_REFUSAL);
    const { actor, refusal } = await authorise(request, verb, clicker);
    if (refusal) return deny(refusal, actor);

    const repeat = isRepeat(request, verb, actor);
    return isAvailable(request, verb) && !repeat
      ? { request, allowed: actor }
      : { request, answer: tooLate(request), repeat };
  }

  return {
    async judgeClick(click) {
      const { number, verb } = click.choice;
      const stepKey = clickStepKey(click.key);
      if (await audit.has(stepKey)) return { status: statusOf(await requests.get(number)) };

      const ruling = await rule(click);
      if ('answer' in ruling) {
        return {
          status: ruling.request && statusOf(ruling.request),
          answer: ruling.repeat ? undefined : ruling.answer,
        };
      }
      const step: RequestStep = {
        type: verb,
        by: ruling.allowed,
        ...(verb === 'reject' && { note: click.note }),
      };
      const { state, createdAt } = ruling.request;
      stopIfAbandoned();
      const status = await take(ruling.request, stepKey, step);
      if (state === 'pending' && status.state !== state) {
        metrics.decision.observe({ verb }, Math.max(0, click.at - createdAt) / 1000);
      }
      return { status };
    },

    async previewClick(click) {
      const ruling = await rule(click);
      const { request } = ruling;
      const { channel, thread } = click.place;
      return {
        answer: 'answer' in ruling ? ruling.answer : undefined,
        denied: 'denied' in ruling,
        openWorkflowId:
          request && isOpen(request.state) ? requestWorkflowId(request.number) : undefined,
        askedInSameThread: request?.origin.channel === channel && request.origin.thread === thread,
      };
    },

    async findRunStart(number) {
      const request = await requests.find(number);
      const isManaged = policy.teams.some(({ groupId }) => groupId === request?.team.groupId);
      return request && isManaged && isOpen(request.state)
        ? runStartOf(request, policy)
        : undefined;
    },

    async takeStep(number, name, step) {
      const request = await requests.find(number);
      return request && take(request, `${requestWorkflowId(number)}:${name}`, step);
    },
  };
}

function tooLate(request: MembershipRequest): Line {
  return [`Request #${request.number} is past that, so nothing changed. `, ...statePhrase(request)];
}
