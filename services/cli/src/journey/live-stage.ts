import type { Browser, Tab } from '@rookery/connectors/browser';
import {
  type BindingKind,
  Dice,
  lapText,
  type Stage,
  type Step,
  stepText,
} from '@rookery/rules/journeys';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserActor, Started } from 'rookery/journey';
import type { Journey, Role } from './load-journey';
import { Supervision } from './supervision';

/** Playwright must give up first, since its error says what it was waiting for. */
const PAGE_SHARE_OF_TIMEOUT = 0.8;

export interface Surroundings {
  browser?: Browser;
  /** The folder for screenshots and traces. Without one, none are made. */
  out?: string;
  log(line: string): void;
  isInterrupted(): boolean;
}

/** Has the user's functions play a walk against the real system. */
export class LiveStage implements Stage {
  readonly attachments: string[] = [];
  readonly #cast = new Map<string, { role: Role; actor: BrowserActor; tab?: Tab }>();
  readonly #supervision: Supervision;
  #started: Started | undefined;
  #hasFailed = false;

  constructor(
    private readonly journey: Journey,
    private readonly surroundings: Surroundings,
  ) {
    this.#supervision = new Supervision(journey.stepTimeout);
  }

  readonly now = (): number => performance.now();
  readonly pause = (ms: number): Promise<void> => sleep(ms);
  readonly isInterrupted = (): boolean => this.surroundings.isInterrupted();
  readonly onStep = (step: Step): void => this.surroundings.log(stepText(step));

  async beginLap(lap: number): Promise<void> {
    const { roles, setUp, flags, seed, stepTimeout } = this.journey;
    const { browser, out, log } = this.surroundings;
    await this.#endLap();
    if (lap > 1) log(lapText(lap));

    const given = { shared: structuredClone(this.journey.shared), baseUrl: this.journey.baseUrl };
    this.#started = (await this.#call('the set-up', () => setUp?.(given))) ?? undefined;
    const baseUrl = (!flags.baseUrl && this.#started?.baseUrl) || given.baseUrl;
    const options = {
      baseUrl,
      timeoutMs: stepTimeout * PAGE_SHARE_OF_TIMEOUT,
      traced: Boolean(out),
    };
    for (const role of roles) {
      const tab = role.browser
        ? await this.#call(`${role.name}'s browser`, () => browser?.open(options))
        : undefined;
      const dice = new Dice(seed, `${lap} ${role.name}`);
      this.#cast.set(role.name, {
        role,
        tab,
        actor: actorFor(role, { ...given, baseUrl, tab, dice }),
      });
    }
  }

  holds(actor: string, condition: string): Promise<boolean> {
    return this.#call(`${actor}'s condition "${condition}"`, async () => {
      const answer = await this.#play(actor, 'conditions', condition, true);
      if (typeof answer === 'boolean') return answer;
      throw new Error(`A condition must return true or false, and this gave ${typeof answer}.`);
    });
  }

  async act(actor: string, action: string): Promise<void> {
    await this.#call(`${actor}'s action "${action}"`, () => this.#play(actor, 'actions', action));
  }

  check(actor: string, state: string): Promise<void> {
    return this.#call(`${actor}'s state "${state}"`, async () => {
      if ((await this.#play(actor, 'states', state)) === false)
        throw new Error('It returned false.');
    });
  }

  /** Of the first failure only, and of every page, since the cause may show on another's. */
  async keepEvidence(): Promise<void> {
    const { out } = this.surroundings;
    if (!out || this.#hasFailed) return;
    this.#hasFailed = true;
    for (const [at, { role, tab }] of [...this.#cast.values()].entries()) {
      const stem = `failure-${at + 1}-${role.name.replace(/[^\p{L}\p{N}]+/gu, '-').slice(0, 40)}`;
      this.attachments.push(...((await tab?.keepEvidence(join(out, stem))) ?? []));
    }
  }

  async close(): Promise<void> {
    await this.#endLap().finally(() => this.#supervision.end());
  }

  async #endLap(): Promise<void> {
    const [cast, started] = [[...this.#cast.values()], this.#started];
    this.#cast.clear();
    this.#started = undefined;
    await Promise.allSettled(cast.map(({ tab }) => tab?.close()));
    await this.#call('the tear-down', () => started?.tearDown?.());
  }

  #play(actor: string, kind: BindingKind, name: string, ifUnbound?: unknown): unknown {
    const player = this.#cast.get(actor);
    const bound = player?.role.functions[kind].get(name);
    return player && bound ? bound(player.actor) : ifUnbound;
  }

  async #call<T>(during: string, work: () => T): Promise<Awaited<T>> {
    try {
      return await this.#supervision.call(during, work);
    } catch (error) {
      await this.keepEvidence();
      throw error;
    }
  }
}

function actorFor(
  { name, own }: Role,
  lap: { shared: Journey['shared']; baseUrl?: string; tab?: Tab; dice: Dice },
): BrowserActor {
  return {
    name,
    shared: lap.shared,
    own: structuredClone(own),
    random: () => lap.dice.next(),
    get baseUrl() {
      if (lap.baseUrl) return lap.baseUrl;
      throw new Error(
        'There is no baseUrl. Give one in the journey file, its set-up or --base-url.',
      );
    },
    get page() {
      if (lap.tab) return lap.tab.page;
      throw new Error(`${name} has no page. Give it "browser: true" in the journey file.`);
    },
  };
}
