import { messageOf } from '@rookery/runtime';
import { styleText } from 'node:util';
import { eventually } from '../stack';

/** Enough for an agent program to start several times on a slow machine. */
const PATIENCE_MS = 180_000;

export interface JobReport {
  ok: boolean;
  checks: { name: string; ok: boolean }[];
  error?: string;
  /** For coding: the agent that did the work. */
  agent?: string;
}

/** Tells the story of one job, and keeps the score. */
export class Narrator {
  readonly #checks: JobReport['checks'] = [];
  readonly facts: Pick<JobReport, 'agent'> = {};

  constructor(
    job: string,
    private readonly print: (line: string) => void,
  ) {
    print(`\n${styleText(['bold', 'underline'], job)}`);
  }

  scene(text: string): void {
    this.print(`\n${text}`);
  }

  quote(text: string): void {
    for (const line of text.split('\n')) this.print(styleText('dim', `    │ ${line}`));
  }

  /** Waits for `probe` to give something truthy. If it never does, the job ends there. */
  async check<T>(name: string, probe: () => T): Promise<NonNullable<Exclude<T, false>>> {
    const check = { name, ok: false };
    this.#checks.push(check);
    try {
      const found = await eventually(name, probe, PATIENCE_MS);
      check.ok = true;
      return found;
    } finally {
      this.print(`  ${check.ok ? styleText('green', '✓') : styleText('red', '✗')} ${name}`);
    }
  }

  async report(play: Promise<void>): Promise<JobReport> {
    try {
      await play;
      return { ok: true, ...this.facts, checks: this.#checks };
    } catch (error) {
      this.print(`  ${messageOf(error)}`);
      return { ok: false, ...this.facts, checks: this.#checks, error: messageOf(error) };
    }
  }
}
