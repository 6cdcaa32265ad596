import { linkSampleOwner } from '@rookery/cli/stack';
import { cast } from '@rookery/simulator';
import { once } from '../../findings';
import { POSTS, says } from '../../witness';
import { type Place, threadOf } from '../chat';
import type { Job } from '../job';
import { checkApproval, OUTCOME } from './check';
import { ApprovalDriver } from './drive';
import { observeApprovals, observeStrays, userIn } from './observe';
import { drawPetition, openApprovalChannels } from './petitions';

export const approvals: Job = {
  name: 'approvals',
  targets: [
    {
      kind: 'effect',
      operation: ['graph.addMember', 'graph.removeMember'],
      readBack: { operation: ['graph.listMembers'], about: (call) => userIn(call)! },
    },
    {
      kind: 'announcement',
      operation: POSTS,
      when: (call) => says(call, OUTCOME) && !says(call, 'past that'),
      readBack: {
        operation: ['slack.conversations.replies', 'graph.listReplies'],
        about: threadOf,
      },
    },
    { kind: 'effect', operation: POSTS, when: (call) => says(call, 'Reject', 'Requester') },
    { kind: 'effect', operation: 'graph.invite', rare: true },
  ],

  create(scene, requests) {
    const { simulator, cluster } = scene;
    Object.assign(simulator.graph.switches, { replicationMs: 1000, membersPerPage: 100 });
    const channels = openApprovalChannels(simulator, requests.length);
    const petitions = requests.map((dice, index) => drawPetition(simulator, channels, dice, index));
    const driver = new ApprovalDriver(scene);

    return {
      policy: {
        admins: [cast.people.ada.email],
        // After a failed invitation, Rookery looks for the guest for all of `guestWait`.
        membership: { teams: channels.map(teamPolicy), guestWait: '10s', requestsPerHour: 100_000 },
      },
      prepare: () => linkSampleOwner({ simulator, apiUrl: cluster.apiUrl }),
      drive: (index, courier) => driver.drive(petitions[index]!, courier),
      judge(crashes) {
        const strays = observeStrays(scene, petitions);
        return [
          ...observeApprovals(scene, petitions).map((seen) => ({
            seen,
            findings: checkApproval(seen, crashes),
          })),
          {
            seen: strays,
            findings: [
              ...once('membership change', strays.changes.length, false),
              ...once('invitation', strays.invitations.length, false),
            ],
          },
        ];
      },
    };
  },
};

function teamPolicy({ platform, team, channel }: Place) {
  const { name, groupId, slackChannel, teamsTeamId } = team;
  const decided =
    platform === 'slack'
      ? {
          approvers: { slackGroups: [cast.slack.approversGroup] },
          approvalChannel: { slack: channel },
        }
      : { approvers: { owners: true }, approvalChannel: { team: teamsTeamId, channel } };
  return { name, groupId, channels: [slackChannel, teamsTeamId], ...decided };
}
