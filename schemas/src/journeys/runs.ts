/** What the runner in a sandbox is told, as JSON in its one argument. */
export interface SandboxedRun {
  /** From the repository's root. */
  file: string;
  /** For a journey file that sets none. */
  seed: number;
  /** Where Rookery's own playwright-core is, for a repository that has none. */
  playwright?: string;
}

/** How one run of a scheduled journey ended. */
export interface JourneyResult {
  name: string;
  /** `broken`: it could not be run, so it says nothing of the system. */
  outcome: 'passed' | 'failed' | 'broken';
  commit?: string;
  /** The seed that it was offered. */
  seed?: number;
  output: string;
}
