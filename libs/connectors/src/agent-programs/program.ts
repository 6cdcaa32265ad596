/** What a program is told as it starts. None of it is a secret, or comes from a task. */
export interface Launch {
  /** The gateway, which stands where Anthropic's API would. */
  baseUrl: string;
  /** Admits this one run to the gateway, and is worth nothing elsewhere. */
  ticket: string;
  model: string;
  commandTimeoutMs: number;
  /** Whether a program of this name is on the PATH. */
  has(name: string): boolean;
}

/** All that Rookery knows of one maker's program. */
export interface AgentProgram {
  title: string;
  /** Its name on the PATH. */
  executable: string;
  /** The npm package, at the version that Rookery is tested with. */
  release: string;
  /** It must run headless, take its prompt from standard input, and load nothing of the repository's. */
  invocation(launch: Launch): {
    /** A shell command that runs first. */
    preparation?: string;
    args: string[];
    env: Record<string, string>;
    /** The repository's files that no switch keeps it from loading. */
    blanked?: string[];
  };
  /** The failure that one JSON line of its output reports, if any. */
  failureIn(event: unknown): string | undefined;
}

export function switchesOn(prefix: string, names: string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [prefix + name, '1']));
}
