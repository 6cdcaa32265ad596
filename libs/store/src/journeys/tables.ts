import type { JourneyResult } from '@rookery/schemas';

export interface JourneyTables {
  journey_results: {
    name: string;
    outcome: JourneyResult['outcome'];
    told_outcome: JourneyResult['outcome'];
    changed_by: string;
    since: Date;
    ran_at: Date;
    /** Sealed: it holds what the journey's code printed. */
    result: Buffer;
  };
}
