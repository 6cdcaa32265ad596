import type { State } from './state';

/**
 * The time by which Entra and Graph judge expiry and replication. Chat keeps to the wall clock,
 * because the receiver of a webhook compares its timestamps with its own.
 */
export class Clock {
  private readonly data: { offsetMs: number };

  constructor(private readonly state: State) {
    this.data = state.section('clock', () => ({ offsetMs: 0 }));
  }

  now(): number {
    return Date.now() + this.data.offsetMs;
  }

  advance(ms: number): void {
    this.data.offsetMs += ms;
    this.state.save();
  }
}

export const epochSeconds = (): number => Math.floor(Date.now() / 1000);
