/** Text for an agent. It is passed on unless the conversation already holds `mark`. */
export interface Bulletin {
  mark: string;
  text: string;
}

export interface CrewMember {
  agent: number;
  task: number;
  holds: string[];
  /** The files that it is waiting for. */
  wants: string[];
  /** Its waiting closed a circle, so it must let go of its files. */
  mustYield?: boolean;
  /** How many of the crew's landings its workspace has. */
  landingsSeen: number;
  /** What came in when it last caught up. */
  arrivals: Bulletin[];
}

/** One agent's change, as a commit on the crew's branch. */
export interface Landing {
  key: string;
  task: number;
  by: string;
  commit: string;
  subject: string;
  paths: string[];
  /** `not-run`: it was handed over unfinished. */
  checks: 'passed' | 'failed' | 'not-run' | 'prose-only' | 'no-tests';
  concerns: string[];
}

export interface BoardEntry {
  key: string;
  kind: 'discovery' | 'decision' | 'log';
  agent: number;
  by: string;
  text: string;
  at: number;
}

/** The agents on one repository, from the first one's coming until the last one leaves. */
export interface Crew {
  repositoryName: string;
  branch: string;
  members: CrewMember[];
  landings: Landing[];
  board: BoardEntry[];
}

/** What a person has given every agent on a repository to read. */
export interface SharedContext {
  number: number;
  repositoryName: string;
  /** Absent for a note. */
  url?: string;
  text: string;
  by: string;
}
