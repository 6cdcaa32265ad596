export interface SandboxOptions {
  kind: 'bubblewrap' | 'none';
  /** The PATH for commands. The toolchains behind it are readable. */
  path: string;
  /** Files and folders that stay unreadable. Only a scope's `dir` and `home` may lie under one. */
  hide: string[];
}

export interface SandboxScope {
  /** The workspace: the working directory, writable. */
  dir: string;
  /** Writable scratch space for HOME, TMPDIR and caches. Neither inside `dir` nor around it. */
  home: string;
  /** `host`, `*.host` or `host:port`. The default ports are 80 and 443. Empty means no network. */
  allowHosts: string[];
  /** Further toolchain folders, read-only. */
  readPaths: string[];
  /** Executables on the worker that are readable even in a hidden folder. */
  programs?: string[];
  /** Files and folders of the workspace that commands find empty and read-only. Only bubblewrap can. */
  blanked?: string[];
  /** From the repository's settings. */
  env: Record<string, string>;
}

export interface RunOptions {
  timeoutMs: number;
  /** Makes `dir` read-only. */
  readOnly?: boolean;
  /** Standard input. Empty by default. */
  input?: string;
  /** Kills the command, then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface CommandResult {
  /** Null when a signal ended the command. */
  exitCode: number | null;
  timedOut: boolean;
  /** Both streams, interleaved, with no NULs or ANSI codes. Beyond 8 MB: head, a note and tail. */
  output: string;
  durationMs: number;
}

export interface SandboxSession {
  /** The workspace's path as commands see it. */
  readonly dir: string;
  /** Runs a bash command. What it leaves in the background keeps running until `close`. */
  run(command: string, options: RunOptions): Promise<CommandResult>;
  /**
   * Ends everything that is still running. A `run` in flight rejects. Only now is the scope's `dir`
   * sure to hold what commands wrote, and then only the files that git does not ignore.
   */
  close(): Promise<void>;
}

export interface Sandbox {
  readonly kind: string;
  open(scope: SandboxScope): Promise<SandboxSession>;
}
