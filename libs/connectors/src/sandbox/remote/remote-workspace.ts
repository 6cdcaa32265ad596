import { z } from 'zod';
import { ConnectorError } from '../../errors';
import { onDisk } from '../../git/git';
import { IGNORED } from '../../git/git-dirs';
import type { SandboxScope, SandboxSession } from '../sandbox';
import { baseEnvironment } from '../scope';
import { Session } from '../session';
import { Supervisor } from '../supervisor/supervisor';
import { Guest, RESTARTED, tooLarge } from './guest';
import { MAX_COLLECTED_BYTES, PART_BYTES } from './guest-script';
import { type Change, changeSchema, LocalFiles } from './local-files';
import { machineLost, type Machines, type MachineSpec } from './machines';
import { patiently } from './patience';
import { RemoteProcess } from './remote-process';

const placeSchema = z.object({
  shell: z.string(),
  dir: z.string(),
  home: z.string(),
  env: z.record(z.string(), z.string()),
});
const collectionSchema = z.object({ changes: z.array(changeSchema), more: z.boolean() });

interface Connection {
  guest: Guest;
  place: z.infer<typeof placeSchema>;
}

/**
 * A workspace and the machine that runs its commands. The worker's changes go there as a session
 * opens, and the commands' come back as it closes. What git ignores stays on the machine.
 */
export class RemoteWorkspace {
  /** After a failure that leaves the two sides in doubt, the workspace must be made again. */
  isLost = false;
  readonly #files: LocalFiles;
  #connection: Connection | undefined;
  #collections = 0;

  constructor(
    private readonly machines: Machines,
    readonly spec: MachineSpec,
    dir: string,
  ) {
    this.#files = new LocalFiles(dir);
  }

  async open(scope: SandboxScope): Promise<SandboxSession> {
    if (this.isLost) throw machineLost('it must be rebuilt.');
    const { guest, place } = (this.#connection ??= await this.#connect());
    await this.#orLose(() => this.#sendChanges(guest));

    let interruption: unknown;
    const onInterrupted = (error: unknown): void => {
      interruption ??= error;
      // Only a restart proves that the command is no longer running.
      if (!(error instanceof ConnectorError && error.details.code === RESTARTED))
        this.isLost = true;
    };
    const launch = (): Promise<Supervisor> =>
      Supervisor.startWith([], (args) => new RemoteProcess(guest, args, onInterrupted));
    const base = baseEnvironment(place.env.PATH ?? '', place.home, 'linux');
    const session = new Session({ enforcesReadOnly: false, launch }, scope, {
      shell: place.shell,
      cwd: place.dir,
      env: { ...place.env, ...base, ...scope.env },
    });

    let closing: Promise<void> | undefined;
    const close = async (): Promise<void> => {
      await session.close();
      if (!this.isLost) await this.#orLose(() => this.#fetchChanges(guest));
      else if (!isReported) throw interruption;
    };
    let isReported = false;
    return {
      dir: place.dir,
      // A command that was cut off has no result. Taken for one, it would fail a sound check.
      run: (command, options) =>
        session.run(command, options).finally(() => {
          if (!interruption) return;
          isReported = true;
          options.signal?.throwIfAborted();
          throw interruption;
        }),
      close: () => (closing ??= close()),
    };
  }

  async #connect(): Promise<Connection> {
    return this.#orLose(async () => {
      const guest = await Guest.install(await patiently(() => this.machines.start(this.spec)));
      const place = await guest.ask('files', { type: 'prepare', ignored: IGNORED }, placeSchema);
      return { guest, place };
    });
  }

  async #sendChanges(guest: Guest): Promise<void> {
    const changes: Change[] = [];
    const send = (): Promise<unknown> =>
      guest.ask('files', { type: 'put', changes: changes.splice(0) }, z.unknown());
    let size = 0;
    for await (const change of this.#files.takeChanges()) {
      changes.push(change);
      size += change.path.length + change.data.length;
      if (size < PART_BYTES) continue;
      await send();
      size = 0;
    }
    if (changes.length > 0) await send();
  }

  async #fetchChanges(guest: Guest): Promise<void> {
    for (let more = true, bytes = 0; more;) {
      const request = { type: 'collect', received: this.#collections++ };
      const part = await guest.ask('files', request, collectionSchema);
      for (const change of part.changes) {
        bytes += Buffer.byteLength(change.data, 'base64') || 1;
        if (bytes > MAX_COLLECTED_BYTES) throw tooLarge(change.path.slice(0, 300));
        await this.#files.apply(change);
      }
      more = part.more && part.changes.length > 0;
    }
  }

  async #orLose<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await onDisk(work);
    } catch (error) {
      this.isLost = true;
      throw error;
    }
  }
}
