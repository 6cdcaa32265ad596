import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Server } from 'node:net';
import { join } from 'node:path';
import { type Manifest, type Release, selects } from './chart';
import { Pod, type Secrets } from './pod';

/** As much of Kubernetes as a release needs: Jobs, Deployments and a Service. */
export class Cluster {
  readonly #pods: Pod[] = [];
  readonly #servers: Server[] = [];

  constructor(
    readonly release: Release,
    private readonly secrets: Secrets,
    private readonly folder: string,
  ) {}

  get ready() {
    return this.#pods.filter(({ ready }) => ready);
  }

  async runJob(name: string) {
    const pod = await this.#launch(this.release.get('Job', name).spec.template);
    await pod.succeeded();
  }

  async start(template: Manifest) {
    const pod = await this.#launch(template);
    await pod.untilReady();
  }

  async startDeployments() {
    const templates = this.release
      .all('Deployment')
      .flatMap(({ spec }) => Array<Manifest>(spec.replicas).fill(spec.template));
    await Promise.all(templates.map((template) => this.start(template)));
  }

  /** Gives each connection to the next ready pod, and never tries a second. Returns its URL. */
  async serve(service: string) {
    const { selector, ports } = this.release.get('Service', service).spec;
    let turn = 0;
    const server = createServer((client) => {
      const pods = this.ready.filter(({ template }) => selects(selector, template));
      const pod = pods[turn++ % pods.length];
      if (!pod) return void client.destroy();
      const backend = connect(pod.port(ports[0].targetPort), '127.0.0.1');
      client.on('error', () => backend.destroy());
      backend.on('error', () => client.destroy());
      client.pipe(backend).pipe(client);
    });
    this.#servers.push(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  }

  async close() {
    for (const server of this.#servers) server.close();
    await Promise.all(this.#pods.map((pod) => pod.process?.kill()));
  }

  async #launch(template: Manifest) {
    const pod = new Pod(template, join(this.folder, `pod-${this.#pods.length}`));
    this.#pods.push(pod);
    await pod.launch(this.release, this.secrets);
    return pod;
  }
}
