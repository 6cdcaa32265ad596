import { type ApproverStanding, CONSOLE, type Sender } from '@rookery/schemas';
import type { Needs } from './dependencies';

export interface StandingActivities {
  findStanding(sender: Sender): Promise<ApproverStanding | undefined>;
}

export function createStandingActivities({
  policy,
  people,
  approvers,
}: Needs<'policy' | 'people' | 'approvers'>): StandingActivities {
  return {
    async findStanding(sender) {
      const actor = await people.identifyFully(CONSOLE, sender);
      if (!actor) return undefined;
      const teams: ApproverStanding['teams'] = [];
      for (const team of policy.teams) {
        const { groupId, allowSelfApproval, escalation } = team;
        for (const onlyIfEscalated of escalation ? [false, true] : [false]) {
          if (!(await approvers.standingOf(actor, team, onlyIfEscalated)).approver) continue;
          teams.push({ groupId, onlyIfEscalated, allowSelfApproval });
          break;
        }
      }
      return { actor, teams };
    },
  };
}
