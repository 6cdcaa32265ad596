import { changeNotice } from '@rookery/rules/journeys';
import type { JourneyResult, JourneySchedule, JourneysPolicy, Place } from '@rookery/schemas';
import type { JourneyResults } from '@rookery/store';
import type { Messenger } from '../chat/messenger';

export interface JourneyActivities {
  /** Stores the result and, if it is not what the channel last heard, tells the channel. */
  reportJourney(runId: string, result: JourneyResult): Promise<void>;
}

export function createJourneyActivities({
  journeys,
  results,
  messenger,
}: {
  journeys: JourneysPolicy | undefined;
  results: JourneyResults;
  messenger: Messenger;
}): JourneyActivities {
  return {
    async reportJourney(runId, result) {
      const schedule = journeys?.schedules[result.name];
      if (!schedule) return;
      const standing = await results.record(runId, result);
      if (standing.outcome === standing.toldOutcome) return;
      // Keyed by the run that made the change, so a later run can make up for a post that failed.
      await messenger.announce(
        placeOf(schedule),
        changeNotice(standing),
        `journey:${standing.changedBy}`,
      );
      await results.markTold(standing);
    },
  };
}

function placeOf({ reportTo }: JourneySchedule): Place {
  return 'slack' in reportTo
    ? { platform: 'slack', channel: reportTo.slack }
    : { platform: 'teams', ...reportTo };
}
