import {
  findTemporalBinary,
  freePort,
  spawnSupervised,
  startPostgres,
  startTemporal,
  type Supervised,
} from '@rookery/cli/stack';
import { createTemporalClient, type Environment, Keyring, readSettings } from '@rookery/runtime';
import { type PolicyFile, SEARCH_ATTRIBUTES } from '@rookery/schemas';
import type { Simulator } from '@rookery/simulator';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { Member } from './member';

/** Two APIs and two workers, as built, on a PostgreSQL and a Temporal that wait for the disk. */
export class Cluster {
  readonly environment: Environment;
  readonly apiPorts: number[] = [];
  readonly postgres = new Member('postgres', () => this.#startPostgres());
  readonly temporal = new Member('temporal', () => this.#startTemporal());
  readonly apis = [0, 1].map((index) =>
    this.#service('api', index, () => ({ PORT: String(this.apiPorts[index]) })),
  );
  // Each has a disk of its own, so a coding task that moves must rebuild its files.
  readonly workers = [0, 1].map((index) =>
    this.#service('worker', index, () => ({
      ROOKERY_WORK_DIR: join(this.dataDir, `work-${index + 1}`),
    })),
  );
  readonly #serverPorts = { postgres: 0, temporal: 0 };
  readonly #spawned: Supervised[] = [];

  constructor(
    private readonly dataDir: string,
    private readonly distDir: string,
    simulator: Simulator,
  ) {
    this.environment = {
      PATH: process.env.PATH,
      NODE_COMPILE_CACHE: process.env.NODE_COMPILE_CACHE,
      ...Object.assign({}, ...Object.values(simulator.environment)),
      ROOKERY_CONFIG: join(dataDir, 'rookery.yaml'),
      ROOKERY_ENCRYPTION_KEYS: Keyring.generateEntry('chaos'),
      HOST: '127.0.0.1',
    };
  }

  get members(): Member[] {
    return [this.postgres, this.temporal, ...this.apis, ...this.workers];
  }

  get apiUrl(): string {
    return `http://127.0.0.1:${this.apiPorts[0]}`;
  }

  async start(policy: PolicyFile): Promise<void> {
    await writeFile(this.environment.ROOKERY_CONFIG!, stringify(policy));
    Object.assign(this.#serverPorts, { postgres: await freePort(), temporal: await freePort() });
    this.apiPorts.push(await freePort(), await freePort());
    this.environment.ROOKERY_PUBLIC_URL = this.apiUrl;
    await Promise.all([this.postgres.start(1), this.temporal.start(1)]);
    await Promise.all([...this.apis, ...this.workers].map((service) => service.start(1)));
  }

  /** Whether no event is waiting and no workflow is open, so that nothing more can happen. */
  async isIdle(): Promise<boolean> {
    const settings = readSettings(this.environment);
    const client = createTemporalClient(settings, new Keyring(settings.ROOKERY_ENCRYPTION_KEYS));
    try {
      const health = await fetch(`${this.apiUrl}/health`, { signal: AbortSignal.timeout(5000) });
      const { inbox } = (await health.json()) as { inbox?: { waiting: number } };
      const open = await client.withDeadline(Date.now() + 5000, () =>
        // The backlog's keeper never ends.
        client.workflow.count('ExecutionStatus = "Running" AND WorkflowType != "backlogKeeper"'),
      );
      return inbox?.waiting === 0 && open.count === 0;
    } catch {
      return false;
    } finally {
      await client.connection.close();
    }
  }

  async stop(): Promise<void> {
    const killed = [...this.apis, ...this.workers, this.temporal];
    await Promise.all([
      ...killed.map((member) => member.end('kill')),
      // Cuts short a start that is under way.
      ...this.#spawned.map((service) => service.kill()),
      // Only an orderly stop frees its shared memory.
      this.postgres.end('stop'),
    ]);
  }

  async #startPostgres() {
    const server = await startPostgres({ dataDir: this.dataDir, port: this.#serverPorts.postgres });
    this.environment.DATABASE_URL = server.url;
    return server;
  }

  async #startTemporal() {
    const server = await startTemporal({
      binary: await findTemporalBinary('cli', { environment: process.env }),
      dataDir: this.dataDir,
      port: this.#serverPorts.temporal,
      searchAttributes: SEARCH_ATTRIBUTES,
    });
    this.environment.TEMPORAL_ADDRESS = server.address;
    return server;
  }

  #service(role: 'api' | 'worker', index: number, settings: () => Environment): Member {
    const name = `${role}-${index + 1}`;
    return new Member(name, async () => {
      const service = spawnSupervised(process.execPath, [join(this.distDir, 'rookery.js'), role], {
        name,
        env: { ...this.environment, ...settings() },
        logFile: join(this.dataDir, `${name}.log`),
        // Should we be killed ourselves, a frozen service would not hear SIGTERM.
        stopSignal: 'SIGKILL',
      });
      this.#spawned.push(service);
      await service.untilReady(/"msg":"(API|Worker) ready"/, 120_000);
      return service;
    });
  }
}
