import { ConnectorError } from '../errors';
import type { CommandResult, RunOptions, SandboxScope, SandboxSession } from './sandbox';
import type { CommandSetting } from './supervisor/protocol';
import type { Supervisor } from './supervisor/supervisor';

export interface Launcher {
  /** If so, read-only commands get a supervisor of their own, beside which nothing can write. */
  enforcesReadOnly: boolean;
  launch(scope: SandboxScope, readOnly: boolean): Promise<Supervisor>;
}

/** Starts a supervisor when a command first needs it, keeps it for the next, and replaces one that has died. */
export class Session implements SandboxSession {
  private readonly supervisors = new Map<boolean, Promise<Supervisor | undefined>>();
  private closed = false;

  constructor(
    private readonly launcher: Launcher,
    private readonly scope: SandboxScope,
    private readonly setting: CommandSetting,
  ) {}

  get dir(): string {
    return this.setting.cwd;
  }

  async run(command: string, options: RunOptions): Promise<CommandResult> {
    const { readOnly = false, signal } = options;
    signal?.throwIfAborted();
    if (this.closed) throw new ConnectorError('permanent', 'The sandbox is closed.');

    const supervisor = await this.supervisor(readOnly && this.launcher.enforcesReadOnly);
    signal?.throwIfAborted();
    const result = await supervisor.run(command, this.setting, options);
    signal?.throwIfAborted();
    if (this.closed && result.exitCode === null) {
      throw new ConnectorError('uncertain', 'The sandbox was closed while a command ran.');
    }
    return result;
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.supervisors.values()].map(async (each) => (await each)?.stop()));
  }

  private supervisor(readOnly: boolean): Promise<Supervisor> {
    // Chained, so that commands which arrive together share one launch.
    const next = Promise.resolve(this.supervisors.get(readOnly)).then((current) =>
      current?.alive ? current : this.launcher.launch(this.scope, readOnly),
    );
    this.supervisors.set(
      readOnly,
      next.catch(() => undefined),
    );
    return next;
  }
}
