import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { parseOrRefuse, Refusal } from '../core/refusal';
import { Box } from './box';

export const SNAPSHOTS = ['default', 'node', 'node-large'];
const TARGET = 'us';

const newSandbox = z.object({
  name: z.string().default(randomUUID),
  snapshot: z.string().default('default'),
  target: z.string().default(TARGET),
  labels: z.record(z.string(), z.string()).default({}),
  env: z.record(z.string(), z.string()).default({}),
  networkBlockAll: z.boolean().default(false),
  domainAllowList: z.string().optional(),
  autoStopInterval: z.int().default(15),
  autoDeleteInterval: z.int().default(-1),
});
const newPool = z.object({
  snapshot: z.enum(SNAPSHOTS),
  pool: z.int().min(1),
  target: z.string().default(TARGET),
});

export interface SandboxRecord extends z.output<typeof newSandbox> {
  id: string;
  state: 'creating' | 'started' | 'stopped' | 'destroyed';
  wasWarm: boolean;
}

export interface Pool extends z.output<typeof newPool> {
  id: string;
  currentSize: number;
}

/** One organisation's sandboxes and warm pools. They end with the simulator. */
export class Organisation {
  /** All that were ever made, oldest first. */
  readonly sandboxes: SandboxRecord[] = [];
  readonly pools: Pool[] = [];
  readonly #boxes = new Map<string, Box>();

  get live(): SandboxRecord[] {
    return this.sandboxes.filter(({ state }) => state !== 'destroyed');
  }

  create(body: unknown): SandboxRecord {
    const wanted = parseOrRefuse(newSandbox, body, 400, 'invalid');
    const { name, snapshot, target, env } = wanted;
    if (!SNAPSHOTS.includes(snapshot))
      throw new Refusal(400, 'invalid', `Snapshot ${snapshot} not found.`);
    if (this.live.some((other) => other.name === name))
      throw new Refusal(409, 'conflict', `Sandbox with name ${name} already exists`);

    const pool = this.pools.find((each) => each.snapshot === snapshot && each.target === target);
    const wasWarm = !!pool?.currentSize && Object.keys(env).length === 0;
    if (wasWarm) pool.currentSize--;
    const box = new Box();
    const state = wasWarm ? 'started' : 'creating';
    const sandbox: SandboxRecord = { ...wanted, id: box.id, state, wasWarm };
    this.#boxes.set(box.id, box);
    this.sandboxes.push(sandbox);
    return sandbox;
  }

  find(idOrName: string | undefined): SandboxRecord {
    const sandbox = this.live.find(({ id, name }) => id === idOrName || name === idOrName);
    if (!sandbox) throw new Refusal(404, 'not_found', `Sandbox ${idOrName} not found`);
    return sandbox;
  }

  runningBox(id: string | undefined): Box {
    const box = this.find(id).state === 'started' && this.#boxes.get(id ?? '');
    if (!box) throw new Refusal(400, 'invalid', 'Sandbox is not running');
    return box;
  }

  start(id: string | undefined): SandboxRecord {
    return Object.assign(this.find(id), { state: 'started' });
  }

  stop(id: string): void {
    this.find(id).state = 'stopped';
    this.#boxes.get(id)?.halt();
  }

  destroy(id: string | undefined): SandboxRecord {
    const sandbox = this.find(id);
    sandbox.state = 'destroyed';
    this.#boxes.get(sandbox.id)?.destroy();
    return sandbox;
  }

  addPool(body: unknown): Pool {
    const wanted = parseOrRefuse(newPool, body, 400, 'invalid');
    if (
      this.pools.some((pool) => pool.snapshot === wanted.snapshot && pool.target === wanted.target)
    )
      throw new Refusal(409, 'conflict', 'A warm pool for this snapshot and region already exists');
    const pool = { ...wanted, id: randomUUID(), currentSize: wanted.pool };
    this.pools.push(pool);
    return pool;
  }

  resizePool(id: string | undefined, body: unknown): Pool {
    const pool = this.pools.find((each) => each.id === id);
    if (!pool) throw new Refusal(404, 'not_found', 'Warm pool not found');
    const size = parseOrRefuse(z.object({ pool: z.int().min(0) }), body, 400, 'invalid').pool;
    return Object.assign(pool, { pool: size, currentSize: size });
  }
}
