import type { ApiOperation, Call, Simulator } from '@rookery/simulator';

export const POSTS: ApiOperation[] = ['slack.chat.postMessage', 'teams.send'];

/** The calls that the checks look back on. The simulator's own log is too short for a long run. */
const KEPT = new Set<string>([
  ...POSTS,
  'slack.chat.postEphemeral',
  'graph.addMember',
  'graph.removeMember',
  'mail.send',
]);
const LOOK_EVERY_MS = 50;
/** Longer than any call is held. */
const UNDER_WAY_MS = 30_000;

const wordings = new WeakMap<Call, string>();

/** All that a call says, to search in. */
function wordingOf(call: Call): string {
  const { params, query, body } = call.request;
  if (!wordings.has(call)) wordings.set(call, JSON.stringify([params, query, body]));
  return wordings.get(call)!;
}

export function tookEffect({ outcome }: Call): boolean {
  const refusedBySlack = (outcome?.body as { ok?: boolean } | undefined)?.ok === false;
  return outcome !== undefined && outcome.status < 300 && !refusedBySlack;
}

/** It had no effect, but the caller cannot know that: it got a server error, or no answer. */
export function failedInDoubt({ outcome, status }: Call): boolean {
  return !outcome && (status === 0 || status >= 500);
}

/** Follows what Rookery sends to the simulator. */
export class Witness {
  readonly calls: Call[] = [];
  lastCallAt = Date.now();
  #underWay: Call[] = [];
  readonly #waiting = new Map<(call: Call) => boolean, (call: Call) => void>();

  constructor(simulator: Simulator) {
    simulator.watch((call) => {
      this.lastCallAt = call.at;
      if (!KEPT.has(call.operation)) return;
      this.calls.push(call);
      this.#underWay.push(call);
    });
    setInterval(() => this.#look(), LOOK_EVERY_MS).unref();
  }

  /** The next call that takes effect, and whose wording holds all of these. */
  next(...signs: (string | RegExp)[]): Promise<Call> {
    return new Promise((resolve) => this.#waiting.set((call) => says(call, ...signs), resolve));
  }

  #look(): void {
    for (const call of this.#underWay.filter(tookEffect)) {
      for (const [matches, resolve] of this.#waiting) {
        if (matches(call) && this.#waiting.delete(matches)) resolve(call);
      }
    }
    const oldest = Date.now() - UNDER_WAY_MS;
    this.#underWay = this.#underWay.filter(
      (call) => !call.outcome && !call.status && call.at > oldest,
    );
  }
}

export function says(call: Call, ...signs: (string | RegExp)[]): boolean {
  const wording = wordingOf(call);
  return signs.every((sign) =>
    typeof sign === 'string' ? wording.includes(sign) : sign.test(wording),
  );
}
