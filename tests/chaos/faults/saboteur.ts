import { setTimeout as sleep } from 'node:timers/promises';
import type { Cluster } from '../cluster/cluster';
import type { Member } from '../cluster/member';

/** Kills and freezes processes, and counts only the signals that found one running. */
export class Saboteur {
  readonly counts: Record<string, number> = {};
  /** When a worker, or the database under it, was stopped in the middle of its work. */
  readonly crashes: number[] = [];

  constructor(
    private readonly cluster: Cluster,
    private readonly say: (line: string) => void,
  ) {}

  async kill(member: Member): Promise<boolean> {
    const at = Date.now();
    const killed = await member.kill();
    if (killed) this.#count(member, 'killed');
    if (killed && [this.cluster.postgres, ...this.cluster.workers].includes(member))
      this.crashes.push(at);
    return killed;
  }

  async restart(member: Member, downMs: number): Promise<void> {
    await this.kill(member);
    await sleep(downMs);
    await member.start();
  }

  freeze(member: Member): (() => void) | undefined {
    const wake = member.freeze();
    if (wake) this.#count(member, 'frozen');
    if (wake && this.cluster.workers.includes(member)) this.crashes.push(Date.now());
    return wake;
  }

  async pause(member: Member, ms: number): Promise<void> {
    const wake = this.freeze(member);
    await sleep(ms).finally(wake);
  }

  #count({ name }: Member, what: string): void {
    const kind = `${name.replace(/-\d$/, '')} ${what}`;
    this.counts[kind] = (this.counts[kind] ?? 0) + 1;
    this.say(`${name} ${what}`);
  }
}
