import { type Environment, Keyring, loadRuntime } from '@rookery/runtime';
import { type AgentName, type PolicyFile, SEARCH_ATTRIBUTES } from '@rookery/schemas';
import { ApiClient, type Role } from '@rookery/schemas/api';
import { samples, type Simulator, startSimulator } from '@rookery/simulator';
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { stringify } from 'yaml';
import {
  findTemporalBinary,
  lockDataDir,
  type PostgresServer,
  type Server,
  spawnSupervised,
  startPostgres,
  startTemporal,
  startUiProxy,
  type Supervised,
  type TemporalServer,
  type UiProxy,
} from '../servers';
import { advertise, checkoutQueue, stopAdvertising } from './connection';
import { issueLink, issueToken, linkUrl } from './credentials';
import { Part } from './part';
import { choosePorts, type Ports } from './ports';
import { canSandbox, samplePolicy } from './sample';
import { serviceSettings, type Simulated, withoutBlanks } from './service-settings';

export interface StackOptions {
  dataDir: string;
  /** The build, which holds the CLI and the playground. */
  distDir: string;
  /** For a person: familiar ports, the Temporal UI, and data that is meant to last. */
  interactive?: boolean;
  /** Waits for the disk, as an interactive stack does. */
  durable?: boolean;
  /** The Temporal UI, for a stack that is not interactive. */
  temporalUi?: boolean;
  apiPort?: number;
  /** A file, or what to write in one. Default: the sample. */
  policy?: string | ((simulator: Simulator) => PolicyFile);
  /** The agent for the sample's repository. */
  sampleAgent?: AgentName;
  /** Sections that the sample policy is to have as well. */
  sampleExtras?: PolicyFile;
  /** The user's own settings. A service that has credentials here is not simulated. */
  ownSettings?: Environment;
  onProgress?: (message: string) => void;
  onLog?: (line: string) => void;
}

/** All of Rookery on 127.0.0.1. The API and the worker are the production commands, unchanged. */
export class Stack {
  readonly #crash = Promise.withResolvers<never>();
  #ui: UiProxy | undefined;
  /** Rejects when a part ends that nobody stopped. */
  readonly crashed = this.#crash.promise;
  readonly postgres: Part<PostgresServer>;
  readonly temporal: Part<TemporalServer>;
  readonly api = this.#part('api', () => this.#startService('api'));
  readonly worker = this.#part('worker', () => this.#startService('worker'));
  readonly apiUrl: string;
  readonly simulated: Simulated;
  /** All that the API and the worker are given. */
  readonly environment: Environment;
  /** The address of the policy's first admin. */
  admin: string | undefined;
  /** Whether the sample repository's commands run with no sandbox. Only the scripted model may. */
  unconfined = false;

  static async start(options: StackOptions): Promise<Stack> {
    const { dataDir, distDir, interactive } = options;
    const unlock = await lockDataDir(dataDir);
    let stack: Stack | undefined;
    try {
      const ports = await choosePorts(options);
      const simulator = await startSimulator({
        port: ports.simulator,
        stateFile: interactive ? join(dataDir, 'simulator.json') : undefined,
        playgroundDir: join(distDir, 'playground'),
      });
      stack = new Stack(options, ports, simulator, unlock);
      await stack.#startAll();
      return stack;
    } catch (error) {
      await (stack ? stack.stop() : unlock());
      throw error;
    }
  }

  private constructor(
    private readonly options: StackOptions,
    private readonly ports: Ports,
    readonly simulator: Simulator,
    private readonly unlock: () => Promise<void>,
  ) {
    const { dataDir, interactive, onProgress, ownSettings = {} } = options;
    const { settings, simulated } = serviceSettings(
      withoutBlanks(ownSettings),
      simulator.environment,
    );
    this.simulated = simulated;
    this.apiUrl = `http://127.0.0.1:${ports.api}`;
    this.environment = {
      PATH: process.env.PATH,
      NODE_COMPILE_CACHE: process.env.NODE_COMPILE_CACHE,
      ROOKERY_WORK_DIR: join(dataDir, 'work'),
      ...settings,
      ROOKERY_HIDDEN_PATHS: [dataDir, settings.ROOKERY_HIDDEN_PATHS ?? ''].join(delimiter),
      ROOKERY_PUBLIC_URL: (!simulated.graph && settings.ROOKERY_PUBLIC_URL) || this.apiUrl,
      HOST: '127.0.0.1',
      PORT: String(ports.api),
    };
    this.crashed.catch(() => undefined); // Only `dev` waits for it.

    const storage = { dataDir, throwAway: !interactive && !options.durable };
    this.postgres = this.#part('postgres', () =>
      startPostgres({ ...storage, port: ports.postgres }),
    );
    this.temporal = this.#part('temporal', async () =>
      startTemporal({
        binary: await findTemporalBinary('cli', { environment: process.env, onProgress }),
        ...storage,
        port: ports.temporal,
        uiPort: interactive || options.temporalUi ? ports.bareTemporalUi : undefined,
        searchAttributes: SEARCH_ATTRIBUTES,
      }),
    );
  }

  get sampleAgent(): AgentName {
    return this.options.sampleAgent ?? 'built-in';
  }

  get temporalUiUrl(): string | undefined {
    return this.environment.TEMPORAL_UI_URL;
  }

  /** Opens the console once. Add `&next=PATH` to choose the page. */
  async signInLink(email: string): Promise<string> {
    return linkUrl(this.apiUrl, await issueLink(this.environment, email));
  }

  /** Good for a day, with `role` or else the person's own. */
  apiToken(email: string, role?: Role): Promise<string> {
    return issueToken(this.environment, email, role);
  }

  async clientFor(email: string, role?: Role): Promise<ApiClient> {
    const authorization = `Bearer ${await this.apiToken(email, role)}`;
    return new ApiClient(this.apiUrl, () => ({ authorization }));
  }

  /** The API and the worker drain while what they depend on is still up. */
  async stop(): Promise<void> {
    await stopAdvertising(this.options.dataDir);
    await Promise.all([this.api.stop(), this.worker.stop(), this.#ui?.stop()]);
    // Temporal takes a second to put away data, which a throw-away stack does not keep.
    const temporalEnded = this.options.interactive ? this.temporal.stop() : this.temporal.kill();
    await Promise.all([temporalEnded, this.postgres.stop(), this.simulator.close()]);
    await this.unlock();
  }

  async #startAll(): Promise<void> {
    const { environment, options } = this;
    environment.ROOKERY_CONFIG = await this.#policyFile();
    environment.ROOKERY_ENCRYPTION_KEYS ??= await this.#localKey();

    options.onProgress?.('Starting PostgreSQL and Temporal…');
    await allFinished([
      async () => (environment.DATABASE_URL ??= (await this.postgres.start()).url),
      async () => {
        if (environment.TEMPORAL_ADDRESS) return;
        const { address, uiUrl } = await this.temporal.start();
        environment.TEMPORAL_ADDRESS = address;
        const proxy = { port: this.ports.temporalUi, codecUrl: `${this.apiUrl}/codec` };
        if (!uiUrl) return;
        this.#ui = await startUiProxy({ ...proxy, uiUrl });
        environment.TEMPORAL_UI_URL = this.#ui.url;
      },
    ]);
    // Reports bad settings once, and as bad input.
    [this.admin] = (await loadRuntime('stack', environment)).policy.admins;

    options.onProgress?.('Starting the API and a worker…');
    await allFinished([() => this.api.start(), () => this.worker.start()]);
    const links = this.temporalUiUrl ? { 'Temporal UI': this.temporalUiUrl } : undefined;
    this.simulator.connect({ apiUrl: this.apiUrl, links });
    await advertise(options.dataDir, environment);
  }

  async #startService(role: 'api' | 'worker'): Promise<Supervised> {
    const { distDir, dataDir, onLog } = this.options;
    const metricsPort = Number(this.environment.METRICS_PORT);
    const flags = role === 'worker' ? ['--checkout-queue', await checkoutQueue(dataDir)] : [];
    const args = [join(distDir, 'rookery.js'), role, ...flags];
    const service = spawnSupervised(process.execPath, args, {
      name: `Rookery's ${role}`,
      // The two share a machine, so the worker takes the next port.
      env:
        role === 'worker' && metricsPort
          ? { ...this.environment, METRICS_PORT: String(metricsPort + 1) }
          : this.environment,
      logFile: join(dataDir, `${role}.log`),
      onLine: onLog,
    });
    await service.untilReady(/"msg":"(API|Worker) ready"/);
    return service;
  }

  async #policyFile(): Promise<string> {
    const { policy, dataDir } = this.options;
    // A person's own policy may name it too, as rookery.example.yaml does.
    if (typeof policy !== 'function') this.simulator.github.addRepository(samples.node);
    if (typeof policy === 'string') return policy;
    const path = join(dataDir, 'sample-rookery.yaml');
    await writeFile(
      path,
      stringify(
        policy
          ? policy(this.simulator)
          : { ...(await this.#sample()), ...this.options.sampleExtras },
      ),
    );
    return path;
  }

  async #sample(): Promise<PolicyFile> {
    const { github, anthropic } = this.simulated;
    this.unconfined = github && anthropic && !(await canSandbox(this.environment.PATH ?? ''));
    return samplePolicy({
      withRepository: github,
      unconfined: this.unconfined,
      agent: this.options.sampleAgent,
    });
  }

  async #localKey(): Promise<string> {
    const path = join(this.options.dataDir, 'encryption.key');
    if (!existsSync(path))
      await writeFile(path, Keyring.generateEntry('local'), { mode: 0o600, flush: true });
    return readFile(path, 'utf8');
  }

  #part<T extends Server>(name: string, launch: () => Promise<T>): Part<T> {
    return new Part(launch, () => {
      this.#crash.reject(
        new Error(`${name} ended by itself. See ${join(this.options.dataDir, `${name}.log`)}.`),
      );
    });
  }
}

/** Like Promise.all, but nothing is still starting when it rejects, so all can be stopped. */
async function allFinished(tasks: (() => Promise<unknown>)[]): Promise<void> {
  const results = await Promise.allSettled(tasks.map((task) => task()));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}
