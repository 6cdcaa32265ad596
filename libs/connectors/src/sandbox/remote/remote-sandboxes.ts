import { randomUUID } from 'node:crypto';
import type { Sandbox } from '../sandbox';
import { withRealFolders } from '../scope';
import type { Machines, MachineSpec } from './machines';
import { patiently } from './patience';
import { RemoteWorkspace } from './remote-workspace';

/** A task waits for its clean-up, and a later sweep makes up for one that fails. */
const REMOVAL_PATIENCE_MS = 5000;

/** Gives each workspace a machine of its own, from its first command until it is released. */
export class RemoteSandboxes {
  readonly #workspaces = new Map<string, RemoteWorkspace>();

  constructor(
    readonly kind: string,
    private readonly machines: Machines,
  ) {}

  sandboxFor({ owner, snapshot }: Pick<MachineSpec, 'owner' | 'snapshot'>): Sandbox {
    return {
      kind: this.kind,
      open: async (requested) => {
        const scope = withRealFolders(requested);
        const { allowHosts } = scope;
        const spec = { name: `rookery-${randomUUID()}`, owner, snapshot, allowHosts };
        const workspace =
          this.#workspaces.get(requested.dir) ??
          new RemoteWorkspace(this.machines, spec, scope.dir);
        this.#workspaces.set(requested.dir, workspace);
        return workspace.open(scope);
      },
    };
  }

  /** If so, what set-up installed is gone. Release the folder, and start again from stored files. */
  hasLost(dir: string): boolean {
    return this.#workspaces.get(dir)?.isLost ?? false;
  }

  async release(dir: string): Promise<void> {
    const workspace = this.#workspaces.get(dir);
    this.#workspaces.delete(dir);
    if (workspace) await this.#remove(workspace.spec.name);
  }

  /** Removes these owners' machines, whichever worker started them. */
  async removeWhere(isSpent: (owner: string) => boolean | Promise<boolean>): Promise<void> {
    // A list may lag behind a machine that was only just made.
    const names = new Set<string>();
    for (const [dir, { spec }] of this.#workspaces) {
      if (!(await isSpent(spec.owner))) continue;
      this.#workspaces.delete(dir);
      names.add(spec.name);
    }
    for (const { name, owner } of await patiently(() => this.machines.list(), REMOVAL_PATIENCE_MS))
      if (await isSpent(owner)) names.add(name);
    await Promise.all([...names].map((name) => this.#remove(name)));
  }

  keepWarm(snapshot: string, count: number): Promise<void> {
    return this.machines.keepWarm(snapshot, count);
  }

  #remove(name: string): Promise<void> {
    return patiently(() => this.machines.remove(name), REMOVAL_PATIENCE_MS);
  }
}
