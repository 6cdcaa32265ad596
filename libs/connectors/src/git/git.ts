import { devNull } from 'node:os';
import { delimiter, isAbsolute } from 'node:path';
import { ConnectorError } from '../errors';
import { executeGit } from './spawner';

const LOCAL_DEADLINE_MS = 5 * 60_000;
const MAX_OUTPUT_BYTES = 256 * 2 ** 20;

const SETTINGS = {
  'core.hooksPath': devNull,
  'core.fsmonitor': 'false',
  'core.protectHFS': 'true',
  'core.protectNTFS': 'true',
  // Workspaces borrow a mirror's objects, so nothing may tidy them away.
  'gc.auto': '0',
  'maintenance.auto': 'false',
};

export interface RunOptions {
  input?: Buffer | string;
  /** Passed through the environment, so a value may be a secret. */
  settings?: Record<string, string>;
  environment?: Record<string, string>;
  deadlineMs?: number;
  maxOutputBytes?: number;
}

export interface Outcome {
  ending: 'succeeded' | 'failed' | 'timed-out' | 'overflowed';
  stdout: Buffer;
  stderr: string;
}

/** Git, told exactly which repository to use and given nothing of the machine's own set-up. */
export class Git {
  constructor(
    readonly gitDir: string,
    private readonly using: { workTree?: string; indexFile?: string } = {},
  ) {}

  /** For commands that need no repository: it stops git from looking for one. */
  static readonly nowhere = new Git(devNull);

  async run(args: string[], options?: RunOptions): Promise<Buffer> {
    const outcome = await this.attempt(args, options);
    if (outcome.ending !== 'succeeded') throw localFailure(args, outcome);
    return outcome.stdout;
  }

  async text(args: string[], options?: RunOptions): Promise<string> {
    return (await this.run(args, options)).toString().trimEnd();
  }

  /** Leaves the reading of a failure to the caller. */
  async attempt(args: string[], options: RunOptions = {}): Promise<Outcome> {
    const { error, stdout, stderr } = await executeGit({
      args,
      input: options.input,
      options: {
        cwd: this.using.workTree ?? '/',
        env: this.#environment(options),
        timeout: options.deadlineMs ?? LOCAL_DEADLINE_MS,
        maxBuffer: options.maxOutputBytes ?? MAX_OUTPUT_BYTES,
      },
    });
    const end = (ending: Outcome['ending']): Outcome => ({ ending, stdout, stderr: `${stderr}` });
    if (!error) return end('succeeded');
    if (error.code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER') return end('overflowed');
    if (typeof error.code !== 'string') return end(error.killed ? 'timed-out' : 'failed');
    const message = `git could not be started (${error.code}). Rookery needs git 2.32 or later.`;
    throw new ConnectorError(error.code === 'ENOENT' ? 'operator' : 'retry', message);
  }

  #environment(options: RunOptions): NodeJS.ProcessEnv {
    const settings = Object.entries({ ...SETTINGS, ...options.settings });
    return {
      // A relative entry would find programs in the work tree.
      PATH: process.env.PATH?.split(delimiter).filter(isAbsolute).join(delimiter),
      ...options.environment,
      LC_ALL: 'C',
      GIT_DIR: this.gitDir,
      GIT_WORK_TREE: this.using.workTree,
      GIT_INDEX_FILE: this.using.indexFile,
      GIT_CONFIG_GLOBAL: devNull,
      GIT_CONFIG_NOSYSTEM: '1',
      GIT_ATTR_NOSYSTEM: '1',
      GIT_TERMINAL_PROMPT: '0',
      GIT_ALLOW_PROTOCOL: 'https:http:ssh:file',
      GIT_CONFIG_COUNT: String(settings.length),
      ...Object.fromEntries(
        settings.flatMap(([key, value], index) => [
          [`GIT_CONFIG_KEY_${index}`, key],
          [`GIT_CONFIG_VALUE_${index}`, value],
        ]),
      ),
    };
  }
}

export function localFailure([command]: string[], { ending, stderr }: Outcome): ConnectorError {
  if (ending === 'timed-out') return new ConnectorError('retry', `git ${command} took too long.`);
  if (/No space left|quota exceeded|Read-only file system/i.test(stderr)) {
    return new ConnectorError('operator', `git ${command} could not write: ${gist(stderr)}`);
  }
  const reason = ending === 'overflowed' ? 'it printed too much.' : gist(stderr);
  // Git always says why it gives up, so silence means that it was killed.
  return new ConnectorError(reason ? 'permanent' : 'retry', `git ${command} failed: ${reason}`);
}

/** What git said, on one line of bounded length. */
export function gist(output: string): string {
  return output
    .split(/[\r\n]+/)
    .map((line) => line.replace(/^((remote|error|fatal):\s*)+/, '').trim())
    .filter((line) => line && !/^(hint:|failed to push some refs)/.test(line))
    .join(' ')
    .slice(0, 600);
}

/** Keeps the promise that a connector throws only `ConnectorError`. */
export async function onDisk<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const { syscall, code, message } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    const kind = /^(EACCES|EPERM|EROFS|ENOSPC|EDQUOT)$/.test(code ?? '') ? 'operator' : 'retry';
    throw new ConnectorError(kind, `A workspace's files could not be used: ${message}`, { code });
  }
}

export function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code === 'ENOENT') return undefined;
  throw error;
}

export function requireObjectId(id: string): void {
  if (/^[\da-f]{40}$/.test(id)) return;
  throw new ConnectorError('permanent', `${JSON.stringify(id)} is not a full commit id.`);
}
