import { randomUUID } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { FastifyInstance } from 'fastify';
import type { CallRequest } from '../core/calls';
import type { Dialect, Endpoint } from '../core/gateway';
import { bearerToken } from '../core/http';
import { Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { Organisation, type Pool, type SandboxRecord, SNAPSHOTS } from './organisation';

/** Short, so that a client has to turn the pages. */
const PAGE_SIZE = 2;

export interface DaytonaSimulator {
  /** Not part of the simulator's `environment`, since a remote sandbox is optional. */
  readonly settings: Record<'DAYTONA_API_KEY' | 'DAYTONA_API_URL', string>;
  /** All that were ever made, oldest first. */
  readonly sandboxes: readonly SandboxRecord[];
  /** A pool is filled when it is made or resized, and not again. */
  readonly pools: readonly Pool[];
  /** As Daytona does to an idle one: its processes end, and its disk stays. */
  stop(id: string): void;
  destroy(id: string): void;
  close(): void;
}

const dialect: Dialect = {
  codeFor: String,
  statusOfCodes: 400,
  format: ({ status, message }) => ({ statusCode: status, message }),
};

export function simulateDaytona(world: World, server: FastifyInstance): DaytonaSimulator {
  // It lets its holder run commands on this machine, so it is new each time and never stored.
  const apiKey = `dtn_${randomUUID()}`;
  const organisation = new Organisation();
  const shown = (sandbox: SandboxRecord): object => ({
    ...sandbox,
    toolboxProxyUrl: `${world.url}/daytona/toolbox`,
  });

  /** A cold sandbox has started by the time that it is asked after. */
  function get({ params }: CallRequest): object {
    const sandbox = organisation.find(params.id);
    return shown(sandbox.state === 'creating' ? organisation.start(sandbox.id) : sandbox);
  }

  function list({ query }: CallRequest): object {
    const wanted = Object.entries(JSON.parse(query.labels ?? '{}') as object);
    const all = organisation.live.filter(({ labels }) =>
      wanted.every(([name, value]) => labels[name] === value),
    );
    const from = Number(query.cursor ?? 0);
    const next = from + PAGE_SIZE;
    const nextCursor = next < all.length ? String(next) : null;
    return { items: all.slice(from, next).map(shown), nextCursor };
  }

  function getSnapshot({ params: { id = '' } }: CallRequest): object {
    if (!SNAPSHOTS.includes(id)) throw new Refusal(404, 'not_found', `Snapshot ${id} not found`);
    return { id, name: id, state: 'active' };
  }

  async function execute({ params, body }: CallRequest): Promise<object> {
    const box = organisation.runningBox(params.id);
    const result = await box.execute(String(body.command), Number(body.timeout ?? 360));
    if (organisation.find(params.id).state === 'started') return result;
    throw new Refusal(502, 'gateway', 'The sandbox closed the connection.');
  }

  async function upload(request: CallRequest): Promise<object> {
    const { home } = organisation.runningBox(request.params.id);
    const headers = { 'content-type': String(request.headers['content-type']) };
    const form = await new Response(new Uint8Array(request.bytes ?? []), { headers }).formData();
    request.bytes = undefined;
    const path = resolve(home, form.get('files[0].path') as string);
    if (!path.startsWith(`${home}/`)) throw new Refusal(403, 'forbidden', 'Permission denied');
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, await (form.get('files[0].file') as Blob).bytes());
    return {};
  }

  const route = (
    operation: Endpoint['operation'],
    method: Endpoint['method'],
    path: string,
    handle: (request: CallRequest) => unknown,
  ): Endpoint => ({
    operation,
    method,
    path,
    bodyLimit: 256 * 2 ** 20,
    async handle(request) {
      if (bearerToken(request) !== apiKey) throw new Refusal(401, 'auth', 'Invalid credentials');
      const text = JSON.stringify(await handle(request));
      // Written by hand, so that files and output do not stay in the call log.
      const headers = { 'content-type': 'application/json' };
      return { status: 200, headers, write: (response) => void response.end(text) };
    },
  });

  server.addContentTypeParser('multipart/form-data', { parseAs: 'buffer' }, (_, body, done) =>
    done(null, body),
  );
  world.gateway.serve('/daytona/api', dialect, [
    route('daytona.create', 'POST', '/sandbox', ({ body }) => shown(organisation.create(body))),
    route('daytona.list', 'GET', '/sandbox', list),
    route('daytona.get', 'GET', '/sandbox/:id', get),
    route('daytona.start', 'POST', '/sandbox/:id/start', ({ params }) =>
      shown(organisation.start(params.id)),
    ),
    route('daytona.delete', 'DELETE', '/sandbox/:id', ({ params }) =>
      shown(organisation.destroy(params.id)),
    ),
    route('daytona.getSnapshot', 'GET', '/snapshots/:id', getSnapshot),
    route('daytona.listPools', 'GET', '/warm-pools', () => organisation.pools),
    route('daytona.createPool', 'POST', '/warm-pools', ({ body }) => organisation.addPool(body)),
    route('daytona.updatePool', 'PATCH', '/warm-pools/:id', ({ params, body }) =>
      organisation.resizePool(params.id, body),
    ),
  ]);
  world.gateway.serve('/daytona/toolbox/:id', dialect, [
    route('daytona.home', 'GET', '/user-home-dir', ({ params }) => ({
      dir: organisation.runningBox(params.id).home,
    })),
    route('daytona.execute', 'POST', '/process/execute', execute),
    route('daytona.upload', 'POST', '/files/bulk-upload', upload),
  ]);

  return {
    get settings() {
      return { DAYTONA_API_KEY: apiKey, DAYTONA_API_URL: `${world.url}/daytona/api` };
    },
    sandboxes: organisation.sandboxes,
    pools: organisation.pools,
    stop: (id) => organisation.stop(id),
    destroy: (id) => void organisation.destroy(id),
    close: () => organisation.live.forEach(({ id }) => organisation.destroy(id)),
  };
}
