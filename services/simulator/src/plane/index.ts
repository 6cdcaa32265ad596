import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { CallRequest } from '../core/calls';
import type { Answer, Dialect, Endpoint } from '../core/gateway';
import { parseOrRefuse, Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { asSeen, newProject, type StoredItem, type WorkItem } from './project';

const API_KEY = 'plane_api_simulated_key';
const PROJECT = { workspace: 'co-test', project: '91a4e000-0000-4000-8000-000000000001' };
/** Plane's pages hold up to 1,000. These are short, so that a client has to turn them. */
const PAGE_SIZE = 4;

export interface PlaneSimulator {
  /** Not part of the simulator's `environment`, since a tracker is optional. */
  readonly settings: Record<'PLANE_API_KEY' | 'PLANE_API_URL', string>;
  readonly project: typeof PROJECT;
  items(): WorkItem[];
}

const dialect: Dialect = {
  codeFor: String,
  statusOfCodes: 400,
  format: ({ message }) => ({ error: message }),
};

const newItem = z.object({
  name: z.string().refine((name) => name.trim() && [...name].length <= 255, 'is not 1 to 255 long'),
  description_html: z.string().min(1).default('<p></p>'),
  external_id: z.string().max(255).optional(),
  external_source: z.string().max(255).optional(),
});
const newLink = z.object({ url: z.url({ protocol: /^https?$/ }), title: z.string().optional() });

export function simulatePlane(world: World): PlaneSimulator {
  const { states, items } = world.state.section('plane', newProject);
  const missing = (): never => {
    throw new Refusal(404, 'not_found', 'The requested resource does not exist.');
  };
  const itemAt = ({ params }: CallRequest) => items.find(({ id }) => id === params.id) ?? missing();
  const withKey = ({ external_id: id, external_source: source }: Partial<StoredItem>) =>
    items.find(
      (item) => id && source && item.external_id === id && item.external_source === source,
    );
  const shown = ({ history, links, ...body }: StoredItem, status = 200) => ({ status, body });

  function move(item: StoredItem, stateId: unknown): StoredItem {
    const state = states.find(({ id }) => id === stateId);
    if (!state)
      throw new Refusal(400, 'invalid', 'State is not valid please pass a valid state_id');
    item.state = state.id;
    item.history.push(state.name);
    return item;
  }

  function createItem({ body }: CallRequest): Answer {
    const fields = parseOrRefuse(newItem, body, 400, 'invalid');
    const twin = withKey(fields);
    if (twin) return { status: 409, body: { error: 'It already exists.', id: twin.id } };
    const item = { ...fields, id: randomUUID(), state: '', history: [], links: [] };
    items.push(move(item, body.state ?? states.find(({ group }) => group === 'backlog')?.id));
    return shown(item, 201);
  }

  function addLink(request: CallRequest): Answer {
    const { links } = itemAt(request);
    const link = { id: randomUUID(), ...parseOrRefuse(newLink, request.body, 400, 'invalid') };
    if (links.some(({ url }) => url === link.url))
      throw new Refusal(400, 'invalid', 'URL already exists for this Issue');
    links.push(link);
    return { status: 201, body: link };
  }

  const route = (
    operation: Endpoint['operation'],
    method: Endpoint['method'],
    path: string,
    handle: (request: CallRequest) => Answer,
  ): Endpoint => ({
    operation,
    method,
    path,
    handle(request) {
      const { headers, params } = request;
      if (headers['x-api-key'] !== API_KEY) throw new Refusal(401, 'auth', 'The key is not valid.');
      if (params.workspace !== PROJECT.workspace || params.project !== PROJECT.project) missing();
      return handle(request);
    },
  });

  world.gateway.serve('/plane/api/v1/workspaces/:workspace/projects/:project', dialect, [
    route('plane.listStates', 'GET', '/states/', (call) => page(states, call)),
    route('plane.findItem', 'GET', '/work-items/', (call) =>
      shown(withKey(call.query) ?? missing()),
    ),
    route('plane.createItem', 'POST', '/work-items/', createItem),
    route('plane.getItem', 'GET', '/work-items/:id/', (call) => shown(itemAt(call))),
    route('plane.updateItem', 'PATCH', '/work-items/:id/', (call) =>
      shown(move(itemAt(call), call.body.state)),
    ),
    route('plane.listLinks', 'GET', '/work-items/:id/links/', (call) =>
      page(itemAt(call).links, call),
    ),
    route('plane.addLink', 'POST', '/work-items/:id/links/', addLink),
  ]);

  return {
    get settings() {
      return { PLANE_API_KEY: API_KEY, PLANE_API_URL: `${world.url}/plane` };
    },
    project: PROJECT,
    items: () => items.map(asSeen),
  };
}

/** A cursor is `size:page:0`. */
function page(all: object[], { query }: CallRequest): Answer {
  const next = Number(query.cursor?.split(':')[1] ?? 0) + 1;
  const body = {
    results: all.slice((next - 1) * PAGE_SIZE, next * PAGE_SIZE),
    next_cursor: `${PAGE_SIZE}:${next}:0`,
    next_page_results: next * PAGE_SIZE < all.length,
  };
  return { status: 200, body };
}
