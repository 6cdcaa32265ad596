import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { secondsFor } from './load';

const MS_A_TICK = 10;
/** The first match names a process. What is left is this one: the simulator and the senders. */
const PROGRAMS = [
  ['api', /(rookery\.js |floor\/)api/],
  ['worker', /(rookery\.js |floor\/)worker/],
  ['temporal', /^\S*temporal\S* server/],
  ['postgres', /^\S*postgres/],
  ['outside', /^/],
] as const;

export type CpuMs = Partial<Record<(typeof PROGRAMS)[number][0], number>>;

export interface Usage {
  seconds: number;
  /** Empty where there is no /proc. */
  cpuMs: CpuMs;
}

/** Adds up the time that some spans of work take, and which program used the cores meanwhile. */
export class Meter implements Usage {
  seconds = 0;
  readonly cpuMs: CpuMs = {};

  async time(work: () => Promise<unknown>): Promise<this> {
    this.#add(-1);
    this.seconds += await secondsFor(work);
    this.#add(1);
    return this;
  }

  #add(sign: number): void {
    for (const { command, ticks } of ownProcesses()) {
      const [program] = PROGRAMS.find(([, pattern]) => pattern.test(command))!;
      this.cpuMs[program] = (this.cpuMs[program] ?? 0) + sign * ticks * MS_A_TICK;
    }
  }
}

function ownProcesses() {
  const all = existsSync('/proc/self/stat') ? readdirSync('/proc').flatMap(readProcess) : [];
  const own = new Set(all.filter(({ pid }) => pid === process.pid));
  for (const { pid } of own) for (const child of all) if (child.parent === pid) own.add(child);
  return own;
}

function readProcess(name: string) {
  if (!/^\d+$/.test(name)) return [];
  try {
    const stat = readFileSync(`/proc/${name}/stat`, 'utf8');
    const fields = stat
      .slice(stat.lastIndexOf(')') + 2)
      .split(' ')
      .map(Number);
    const command = readFileSync(`/proc/${name}/cmdline`, 'utf8').replaceAll('\0', ' ');
    // User and system time, its own and that of its children that have ended.
    const ticks = fields.slice(11, 15).reduce((sum, part) => sum + part);
    return { pid: Number(name), parent: fields[1], command, ticks };
  } catch {
    return []; // It has just ended.
  }
}
