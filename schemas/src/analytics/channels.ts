import type { Place, Platform } from '../chat/events';

export type ChannelMode = 'aggregate' | 'detailed';

/** A channel that an admin has opted in. */
export interface ReadChannel {
  id: number;
  /** `import`: it exists only in exports. */
  platform: Platform | 'import';
  /** The platform's id for it, or its name in the exports. */
  channel: string;
  name: string;
  /** Null for an imported channel. */
  place: Place | null;
  team: string;
  mode: ChannelMode;
  /** Whether its announcement said that a model may be sent its messages. Only then may one be. */
  refined: boolean;
  /** When reading last began, in epoch milliseconds. */
  since: number;
  /** How many members its latest export had. */
  importedMembers: number;
  /** Nothing is read while its team's data waits to be deleted. */
  paused: boolean;
}

export type AnalyticsOrder =
  | { verb: 'about' | 'terms' | 'accept' | 'disable' }
  | { verb: 'enable'; team: string; mode: ChannelMode }
  | { verb: 'mail'; wanted: boolean };
