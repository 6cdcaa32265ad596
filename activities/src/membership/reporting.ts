import { personKey, requestLine } from '@rookery/rules';
import type { Line, Envelope, StatusCommand } from '@rookery/schemas';
import { OUTSIDER_REFUSAL } from '../chat/people';
import type { Needs } from './dependencies';
import { findSubject } from './subjects';
import { teamAt } from './teams';

const SHOWN = 10;

export interface ReportingActivities {
  /** People see their own requests, and those for the team of the channel that they ask in. */
  describeRequests(mention: Envelope, command: StatusCommand): Promise<Line[]>;
}

export function createReportingActivities(
  dependencies: Needs<'policy' | 'requests' | 'people' | 'directory' | 'groupIdOf'>,
): ReportingActivities {
  const { requests, people } = dependencies;
  return {
    async describeRequests({ place, sender }, { number, people: named }) {
      const requester = await people.identifyFully(place, sender);
      if (!requester) return [[OUTSIDER_REFUSAL]];

      const subjectEmails: string[] = [];
      for (const person of named.slice(0, SHOWN)) {
        const search = await findSubject(dependencies, person, { requester, place });
        if ('doubt' in search) return [[search.doubt]];
        subjectEmails.push(search.subject.email);
      }
      const team = await teamAt(dependencies, place);
      const found = await requests.list(
        {
          number,
          subjectEmails: named.length > 0 ? subjectEmails : undefined,
          visibleTo: { requesterKey: personKey(requester), groupId: team?.groupId },
        },
        SHOWN + 1,
      );

      const scope = team ? `among yours or those for ${team.name}` : 'among yours';
      if (found.length === 0)
        return [[`I found no ${number || named.length ? 'such request' : 'requests'} ${scope}.`]];
      const lines = found.slice(0, SHOWN).map(requestLine);
      const cut = found.length > SHOWN || named.length > SHOWN;
      return cut
        ? [...lines, ['There are more. Ask for "status 12" or "status ann@co.test" to see one.']]
        : lines;
    },
  };
}
