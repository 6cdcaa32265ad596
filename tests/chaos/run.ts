import type { Simulator } from '@rookery/simulator';
import { setTimeout as sleep } from 'node:timers/promises';
import { Balancer } from './cluster/balancer';
import type { Cluster } from './cluster/cluster';
import { Courier, Depot } from './courier';
import { Dice } from './dice';
import { Aims } from './faults/aims';
import { OutsideFaults } from './faults/outside';
import { Saboteur } from './faults/saboteur';
import { JOBS } from './jobs';
import { type Job, joinPolicies, type Workload } from './jobs/job';
import { plan, share, type Step } from './plan';
import { type Case, type Result, tally } from './result';
import { Window } from './window';
import { within } from './within';
import { Witness } from './witness';

/** Approvals under way at once. */
const WINDOW = 100;
const PATIENCE_MS = 30_000;
const FINISH_WITHIN_MS = 300_000;
/** Twice the time in which Temporal notices a dead worker. */
const QUIET_MS = 30_000;
/** A shorter run could not take so many more deaths. */
const RARE_TARGETS_FROM = 200;

export interface RunOptions {
  seed: number;
  requests: number;
  say(line: string): void;
}

/** One seeded run: requests and faults together, then calm, then the verdict. */
export class Run {
  readonly #dice: Dice;
  readonly #witness: Witness;
  readonly #depot = new Depot();
  readonly #balancer: Balancer;
  readonly #outside: OutsideFaults;
  readonly #saboteur: Saboteur;
  readonly #aims: Aims;
  readonly #shares: Map<Job, number>;
  readonly #workloads = new Map<Job, Workload>();
  readonly #requests = new Map<string, Pick<Case, 'finished' | 'error'> & { courier: Courier }>();
  readonly #drives: Promise<unknown>[] = [];
  readonly #strikes: Promise<unknown>[] = [];
  readonly #problems: string[] = [];

  constructor(
    private readonly simulator: Simulator,
    private readonly cluster: Cluster,
    private readonly options: RunOptions,
  ) {
    this.#dice = new Dice(String(options.seed));
    this.#witness = new Witness(simulator);
    this.#balancer = new Balancer(cluster.apiPorts, this.#dice.for('balancer'));
    this.#outside = new OutsideFaults(simulator);
    this.#saboteur = new Saboteur(cluster, (line) => this.#say(line));
    this.#aims = new Aims(simulator, cluster, this.#saboteur, this.#depot);
    this.#shares = share(JOBS, options.requests);
  }

  async carryOut(): Promise<{ result: Result; cases: Case[] }> {
    const { seed, requests } = this.options;
    const began = Date.now();
    await this.#setUp();
    await this.#storm();
    this.#say('The faults have stopped');
    const cases = await this.#settle();

    const collapsed = this.cluster.members.filter(({ collapses }) => collapses > 0);
    const result: Result = {
      seed,
      requests,
      ...tally(cases, this.#saboteur.crashes.length),
      faults: Object.values(this.#saboteur.counts).reduce((sum, count) => sum + count, 0),
      jobs: Object.fromEntries([...this.#shares].map(([{ name }, count]) => [name, count])),
      processFaults: this.#saboteur.counts,
      aims: this.#aims.counts,
      outsideCalls: this.#outside.counts,
      deliveries: { ...this.#depot.counts, ...this.#balancer.counts },
      problems: [...this.#problems, ...collapsed.map(({ name }) => `${name} ended by itself.`)],
      seconds: Math.round((Date.now() - began) / 1000),
    };
    return { result, cases };
  }

  async #setUp(): Promise<void> {
    const { simulator, cluster } = this;
    for (const [job, length] of this.#shares) {
      const dice = Array.from({ length }, (_, index) => this.#dice.for(nameOf(job, index)));
      this.#workloads.set(job, job.create({ simulator, cluster, witness: this.#witness }, dice));
    }
    const workloads = [...this.#workloads.values()];
    this.#say('Starting PostgreSQL, Temporal, two APIs and two workers');
    await cluster.start(joinPolicies(workloads));
    simulator.connect({ apiUrl: await this.#balancer.listen() });
    const prepared = workloads.map((each) => each.prepare?.(new Courier(this.#depot, this.#dice)));
    if (!(await within(FINISH_WITHIN_MS, Promise.all(prepared))))
      throw new Error('Rookery does not answer, even without faults.');
  }

  async #storm(): Promise<void> {
    this.#depot.faulty = this.#balancer.faulty = true;
    this.#outside.begin(this.#dice.for('outside'));
    const targets = JOBS.flatMap((job) => job.targets);
    if (this.options.requests >= RARE_TARGETS_FROM) {
      for (const target of targets.filter(({ rare }) => rare)) {
        const aim = target.kind === 'effect' ? 'doneButNotRecorded' : 'decidedButNotAnnounced';
        void this.#strike(this.#aims[aim](target));
      }
    }

    const { cluster } = this;
    const common = targets.filter(({ rare }) => !rare);
    const arsenal = { cluster, saboteur: this.#saboteur, aims: this.#aims, targets: common };
    const lanes = { workers: Promise.resolve(), servers: Promise.resolve() };
    const window = new Window(PATIENCE_MS);
    for (const step of plan(this.#shares, this.#dice.for('plan'))) {
      await window.fewerThan(WINDOW);
      if ('strike' in step) {
        const { lane, carryOut } = step.strike;
        const before = lanes[lane];
        lanes[lane] = this.#strike(before.then(() => carryOut(arsenal, step.dice)));
        // Not for ever: the strike before may be a trap that needs more traffic.
        await within(PATIENCE_MS, before);
      } else {
        const done = this.#drive(step);
        // Reports wait for each other, and could fill the window.
        if (!step.job.share) window.add(done);
      }
    }

    await window.fewerThan(1);
    this.#aims.end();
    await Promise.all(this.#strikes);
    this.#depot.faulty = this.#balancer.faulty = false;
    this.#outside.end();
  }

  #strike(work: Promise<void>): Promise<void> {
    const done = work.catch((error: Error) => void this.#problems.push(error.message));
    this.#strikes.push(done);
    return done;
  }

  #drive({ job, index }: Extract<Step, { job: Job }>): Promise<unknown> {
    const name = nameOf(job, index);
    const courier = new Courier(this.#depot, this.#dice.for(`${name}/deliveries`));
    const request = { courier, finished: false };
    this.#requests.set(name, request);
    const done = this.#workloads
      .get(job)!
      .drive(index, courier)
      .then(
        () => (request.finished = true),
        (error: Error) => Object.assign(request, { error: error.message }),
      );
    this.#drives.push(done);
    return done;
  }

  /** Watches on after everyone has their answer, since a late retry could still repeat an effect. */
  async #settle(): Promise<Case[]> {
    const deadline = Date.now() + FINISH_WITHIN_MS;
    await within(FINISH_WITHIN_MS, Promise.all(this.#drives));
    await Promise.all(this.#depot.copies);
    for (; Date.now() < deadline; await sleep(1000)) {
      if (await this.cluster.isIdle()) return this.#judge();
      if (Date.now() - this.#witness.lastCallAt < QUIET_MS) continue;
      const cases = this.#judge();
      if (tally(cases, 0).lost === 0) return cases;
    }
    return this.#judge();
  }

  #judge(): Case[] {
    return [...this.#workloads].flatMap(([job, workload]) =>
      workload.judge(this.#saboteur.crashes).map((judged, index): Case => {
        const name = nameOf(job, index);
        const { courier, ...progress } = this.#requests.get(name) ?? { finished: true };
        return { name, acknowledged: courier?.acknowledged ?? 0, ...progress, ...judged };
      }),
    );
  }

  #say(line: string): void {
    const finished = [...this.#requests.values()].filter((request) => request.finished).length;
    this.options.say(
      `${new Date().toISOString().slice(11, 19)}  ${finished}/${this.options.requests}  ${line}`,
    );
  }
}

const nameOf = ({ name }: Job, index: number): string => `${name} ${index + 1}`;
