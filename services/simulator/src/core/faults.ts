import { createHash } from 'node:crypto';
import type { ApiOperation, Call, WebhookOperation } from './calls';

export type ApiFault =
  /** Refuses before the effect. A Slack `code` without a `status` travels as 200, `ok: false`. */
  | { kind: 'error'; status?: number; code?: string }
  | { kind: 'rate-limit'; retryAfterSeconds: number }
  | { kind: 'delay'; ms: number }
  /** Takes effect, then answers with this error, or resets the connection if none is given. */
  | { kind: 'lost-answer'; status?: number; code?: string }
  /** Waits, before or after the effect, until the handle releases or drops the call. */
  | { kind: 'hold'; at: 'before' | 'after' };

/** Sends `copies` more (1 by default) after the first delivery. */
export type WebhookFault = { kind: 'repeat'; copies?: number; newId?: boolean };

export type FaultRule = {
  when?: (call: Call) => boolean;
  /** How many calls to hit: 1 by default, or no limit when `rate` is given. */
  times?: number;
  /** The share of matching calls to hit, from 0 to 1. The same seed hits the same calls. */
  rate?: number;
  seed?: number;
} & (
  | { operation: ApiOperation | readonly ApiOperation[]; fault: ApiFault }
  | { operation: WebhookOperation | readonly WebhookOperation[]; fault: WebhookFault }
);

export interface FaultHandle {
  /** Resolves when the fault first strikes; for a hold, once the call is waiting. */
  readonly reached: Promise<Call>;
  readonly hits: number;
  /** Whether it can still strike. */
  readonly armed: boolean;
  /** Lets held calls go on. */
  release(): void;
  /** Resets the connections of held calls. One held before its effect never takes effect. */
  drop(): void;
  /** Withdraws the rule and releases what it holds. */
  remove(): void;
}

export class ArmedFault implements FaultHandle {
  hits = 0;
  private draws = 0;
  private removed = false;
  private readonly firstStrike = Promise.withResolvers<Call>();
  private readonly verdict = Promise.withResolvers<'release' | 'drop'>();
  readonly reached = this.firstStrike.promise;

  constructor(readonly rule: FaultRule) {}

  get armed(): boolean {
    const { times, rate } = this.rule;
    return !this.removed && this.hits < (times ?? (rate === undefined ? 1 : Infinity));
  }

  release(): void {
    this.verdict.resolve('release');
  }

  drop(): void {
    this.verdict.resolve('drop');
  }

  remove(): void {
    this.removed = true;
    this.release();
  }

  claims(call: Call): boolean {
    const { operation, when, rate = 1, fault } = this.rule;
    if (!this.armed || ![operation].flat().includes(call.operation)) return false;
    if ((when && !when(call)) || this.draw() >= rate) return false;
    this.hits += 1;
    if (fault.kind !== 'hold') this.firstStrike.resolve(call);
    return true;
  }

  hold(call: Call): Promise<'release' | 'drop'> {
    this.firstStrike.resolve(call);
    return this.verdict.promise;
  }

  private draw(): number {
    const digest = createHash('sha256').update(`${this.rule.seed ?? 0}:${this.draws++}`);
    return digest.digest().readUInt32BE() / 2 ** 32;
  }
}

export class Faults {
  private rules: ArmedFault[] = [];

  add(rule: FaultRule): FaultHandle {
    const armed = new ArmedFault(rule);
    this.rules.push(armed);
    return armed;
  }

  /** Withdraws every rule and releases held calls. */
  clear(): void {
    for (const rule of this.rules) rule.remove();
    this.rules = [];
  }

  dropHeldCalls(): void {
    for (const rule of this.rules) rule.drop();
  }

  /** The oldest rule that strikes this call. */
  claim(call: Call): ArmedFault | undefined {
    return this.rules.find((rule) => rule.claims(call));
  }
}
