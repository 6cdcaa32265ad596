import { freePort, spawnSupervised, type Supervised } from '@rookery/cli/stack';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cliPath } from '../../support/build';
import { type Manifest, type Release, variablesOf } from './chart';

export type Secrets = Record<string, Record<string, string>>;

/** deploy/image/rehearse.sh names the program that the image's steps made. */
const program = process.env.ROOKERY_TEST_CLI ?? cliPath;

/**
 * A rendered pod, run as a process. All comes from the manifest but what a container would isolate:
 * mounts move under a folder, and each port moves to a free one on loopback.
 */
export class Pod {
  /** Whether its Service sends it requests. */
  ready = false;
  process!: Supervised;
  readonly #ports = new Map<string, number>();
  readonly #container: Manifest;

  constructor(
    readonly template: Manifest,
    private readonly folder: string,
  ) {
    [this.#container] = template.spec.containers;
  }

  port(name: string) {
    const port = this.#ports.get(name);
    if (!port) throw new Error(`The pod has no port called ${name}.`);
    return port;
  }

  async launch(release: Release, secrets: Secrets) {
    const { args, envFrom, ports = [], volumeMounts } = this.#container;
    const variables = Object.entries<string>(variablesOf(this.template));
    const env: Record<string, string | undefined> = Object.assign(
      { PATH: process.env.PATH, NODE_COMPILE_CACHE: process.env.NODE_COMPILE_CACHE },
      { NODE_ENV: 'production', HOST: '127.0.0.1' },
      ...envFrom.map(({ secretRef }: Manifest) => secrets[secretRef.name]),
      Object.fromEntries(variables),
    );
    for (const { name, containerPort } of ports) {
      const [variable] = variables.find(([, value]) => value === String(containerPort))!;
      this.#ports.set(name, await freePort());
      env[variable] = String(this.port(name));
    }
    for (const { name, mountPath } of volumeMounts) {
      await this.#mount(release, name, join(this.folder, mountPath));
      for (const [variable, value] of variables) {
        if (value.startsWith(`${mountPath}/`)) env[variable] = join(this.folder, value);
      }
    }
    const { terminationGracePeriodSeconds = 30 } = this.template.spec;
    this.process = spawnSupervised(process.execPath, [program, ...args], {
      name: `rookery ${args.join(' ')}`,
      env,
      cwd: this.folder,
      stopGraceMs: (terminationGracePeriodSeconds - this.#preStopSeconds) * 1000,
    });
  }

  async untilReady() {
    const { periodSeconds, failureThreshold } = this.#container.startupProbe;
    for (const kind of ['startupProbe', 'readinessProbe']) {
      const passes = () => sleep(100).then(async () => (await this.probe(kind)) === 200);
      await this.process.untilReady(passes, periodSeconds * failureThreshold * 1000);
    }
    this.ready = true;
  }

  async probe(kind: string) {
    const { path, port } = this.#container[kind].httpGet;
    const response = await fetch(`http://127.0.0.1:${this.port(port)}${path}`);
    await response.arrayBuffer();
    return response.status;
  }

  /** As Kubernetes does it: out of the Service, the hook, SIGTERM, and SIGKILL if time runs out. */
  async terminate() {
    this.ready = false;
    await sleep(this.#preStopSeconds * 1000);
    await this.process.stop();
    await this.succeeded();
  }

  async succeeded() {
    const { code, signal } = await this.process.exited;
    if (code !== 0) throw this.process.failure(`ended with ${signal ?? `status ${code}`}`);
  }

  get #preStopSeconds(): number {
    return this.#container.lifecycle?.preStop.sleep.seconds ?? 0;
  }

  async #mount(release: Release, volume: string, path: string) {
    await mkdir(path, { recursive: true });
    const { configMap } = this.template.spec.volumes.find(({ name }: Manifest) => name === volume);
    const files = configMap ? release.get('ConfigMap', configMap.name).data : {};
    for (const [name, text] of Object.entries<string>(files)) {
      await writeFile(join(path, name), text);
    }
  }
}
