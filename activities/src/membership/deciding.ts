import { advance, isAvailable, isRepeat, refusalOf, statePhrase, statusOf } from '@rookery/rules';
import {
  type Actor,
  type Click,
  type Line,
  type MembershipRequest,
  type RequestStatus,
  type RequestStep,
  requestWorkflowId,
} from '@rookery/schemas';
import { OUTSIDER_REFUSAL } from '../chat/people';
import { type Needs, teamPolicyOf } from './dependencies';

export interface DecidingActivities {
  /** Takes the step that a click asks for, if it is allowed. `answer` is for the clicker alone. */
  judgeClick(click: Click): Promise<{ status?: RequestStatus; answer?: Line }>;
  /** Says whether a click would count, and changes nothing. */
  previewClick(
    click: Click,
  ): Promise<{ answer: Line } | { workflowId: string; askedInSameThread: boolean }>;
  /** For steps that no person takes. `name` makes a repeat harmless. */
  takeStep(number: number, name: string, step: RequestStep): Promise<RequestStatus | undefined>;
}

type Ruling =
  | { request: MembershipRequest; allowed: Actor }
  | { request?: MembershipRequest; answer: Line; repeat?: boolean };

export function createDecidingActivities({
  policy,
  requests,
  audit,
  people,
  approvers,
}: Needs<'policy' | 'requests' | 'audit' | 'people' | 'approvers'>): DecidingActivities {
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
      return { request, answer: [reason] };
    };

    const clicker = await people.identify(place, sender);
    if (!clicker) return deny(OUTSIDER_REFUSAL);
    const team = teamPolicyOf(policy, request);
    const { actor, ...standing } = await approvers.standingOf(clicker, team, request.escalated);
    const refusal = refusalOf(request, verb, actor, {
      ...standing,
      allowSelfApproval: team.allowSelfApproval,
    });
    if (refusal) return deny(refusal, actor);

    const repeat = isRepeat(request, verb, actor);
    return isAvailable(request, verb) && !repeat
      ? { request, allowed: actor }
      : { request, answer: tooLate(request), repeat };
  }

  return {
    async judgeClick(click) {
      const { number, verb } = click.choice;
      const stepKey = `click:${click.key}`;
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
      return { status: statusOf(await requests.takeStep(number, stepKey, step, advance)) };
    },

    async previewClick(click) {
      const ruling = await rule(click);
      if ('answer' in ruling) return { answer: ruling.answer };
      const { number, origin } = ruling.request;
      return {
        workflowId: requestWorkflowId(number),
        askedInSameThread:
          origin.channel === click.place.channel && origin.thread === click.place.thread,
      };
    },

    async takeStep(number, name, step) {
      if (!(await requests.find(number))) return undefined;
      return statusOf(
        await requests.takeStep(number, `${requestWorkflowId(number)}:${name}`, step, advance),
      );
    },
  };
}

function tooLate(request: MembershipRequest): Line {
  return [`Request #${request.number} is past that, so nothing changed. `, ...statePhrase(request)];
}
