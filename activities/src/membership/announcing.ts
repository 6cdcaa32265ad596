import { isForApprovers, noticeText, requestCard } from '@rookery/rules';
import {
  type MembershipRequest,
  type Notice,
  type Place,
  requestWorkflowId,
  type Span,
} from '@rookery/schemas';
import { type Needs, teamPolicyOf } from './dependencies';

export interface AnnouncingActivities {
  /** Posts the card if there is none, and makes it show the request as it now stands. */
  showCard(number: number): Promise<void>;
  announce(number: number, notice: Notice): Promise<void>;
}

export function createAnnouncingActivities({
  policy,
  defaultApprovalChannel,
  requests,
  messenger,
  approvers,
}: Needs<
  'policy' | 'defaultApprovalChannel' | 'requests' | 'messenger' | 'approvers'
>): AnnouncingActivities {
  function approvalPlace(request: MembershipRequest): Place {
    const channel = teamPolicyOf(policy, request).approvalChannel;
    if (channel && 'team' in channel) return { platform: 'teams', ...channel };
    return { platform: 'slack', channel: channel?.slack ?? defaultApprovalChannel ?? '' };
  }

  async function audienceOf(
    notice: Notice,
    request: MembershipRequest,
  ): Promise<{ place: Place; pings: Span[] } | undefined> {
    if (!isForApprovers(notice))
      return { place: request.origin, pings: [{ ping: request.requester }] };
    if (!request.card) return undefined;
    const team = teamPolicyOf(policy, request);
    const place = { ...request.card.place, thread: request.card.id };
    const list =
      notice.type === 'escalation' && team.escalation ? team.escalation.to : team.approvers;
    const except = request.state === 'pending' ? request.approvals : [];
    return { place, pings: await approvers.pings(list, team.groupId, place, except) };
  }

  async function showCard(number: number): Promise<void> {
    let request: MembershipRequest;
    await messenger.keepCurrent(`${requestWorkflowId(number)}:card`, {
      async read() {
        request = await requests.get(number);
        return { card: requestCard(request), ref: request.card };
      },
      place: () => approvalPlace(request),
      remember: (card) => requests.setCard(number, card),
    });
  }

  return {
    showCard,

    async announce(number, notice) {
      // There must be a card to act on, even if someone has deleted the first.
      if (isForApprovers(notice)) await showCard(number);
      const request = await requests.get(number);
      const text = noticeText(notice, request);
      const audience = text && (await audienceOf(notice, request));
      if (!text || !audience) return;
      const line = [...audience.pings.flatMap((ping) => [ping, ' ']), ...text];
      const key = `${requestWorkflowId(number)}:${notice.type}:${notice.sequence ?? 0}`;
      await messenger.say(audience.place, [line], key);
    },
  };
}
