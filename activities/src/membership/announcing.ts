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

  return {
    async showCard(number) {
      const key = `${requestWorkflowId(number)}:card`;
      let request = await requests.get(number);
      let card = request.card;
      let shownVersion = -1;
      if (!card) {
        card = await messenger.postUpdatable({
          place: approvalPlace(request),
          message: { card: requestCard(request) },
          key,
        });
        await requests.setCard(number, card);
        // The card may come from an earlier attempt, so only a first version is known to be on it.
        if (request.version === 0) shownVersion = 0;
        request = await requests.get(number);
      }
      // Looking again after each write stops a slow attempt from leaving an old state on top.
      while (shownVersion !== request.version) {
        await messenger.update(card, { card: requestCard(request) }, key);
        shownVersion = request.version;
        request = await requests.get(number);
      }
    },

    async announce(number, notice) {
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
