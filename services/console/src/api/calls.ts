import {
  type AnswerOf,
  ApiClient,
  ApiError,
  type CallOf,
  CSRF_HEADER,
  type Route,
  type RouteName,
  routes,
  type Routes,
} from '@rookery/schemas/api';
import { labelOf } from '../text/format';
import { revealControls } from '../text/safe';

export type Call<Name extends RouteName> = CallOf<Routes[Name]> & object;
export type Answer<Name extends RouteName> = AnswerOf<Routes[Name]>;
export type ItemOf<Name extends RouteName> =
  Answer<Name> extends { items: (infer Item)[] } ? Item : never;

let csrfToken = '';
const reader = new ApiClient('', () => ({}));
const writer = new ApiClient('', () => ({ [CSRF_HEADER]: csrfToken }));

/** The keys of calls that may have taken effect. Trying one again must not make it happen twice. */
const keysInDoubt = new Map<string, string>();

/** Null when nobody is signed in. */
export async function readMe(): Promise<Answer<'getMe'> | null> {
  try {
    const me = await read('getMe', {});
    csrfToken = me.csrfToken ?? '';
    return me;
  } catch (error) {
    if (hasStatus(error, 401)) return null;
    throw error;
  }
}

export async function read<Name extends RouteName>(
  name: Name,
  call: Call<Name>,
): Promise<Answer<Name>> {
  return parse(await reader.send(name, call));
}

export async function write<Name extends RouteName>(
  name: Name,
  call: Call<Name>,
): Promise<Answer<Name>> {
  const { takesIdempotencyKey }: Route = routes[name];
  const action = JSON.stringify([name, call]);
  const idempotencyKey = takesIdempotencyKey && (keysInDoubt.get(action) ?? newKey());
  keysInDoubt.delete(action);
  try {
    return await parse(await writer.send(name, { ...call, idempotencyKey }));
  } catch (error) {
    if (idempotencyKey && mayPass(error)) keysInDoubt.set(action, idempotencyKey);
    throw error;
  }
}

export function hasStatus(error: unknown, status: number): boolean {
  return error instanceof ApiError && error.status === status;
}

/** Whether the same call could work later, as opposed to having been refused. */
export function mayPass(error: unknown): boolean {
  return !(error instanceof ApiError) || error.status >= 500 || error.status === 429;
}

export function explain(error: unknown): string {
  if (error instanceof TypeError) return 'Rookery cannot be reached. Check your connection.';
  if (!(error instanceof Error)) return 'Something went wrong.';
  const faults = (error instanceof ApiError && error.errors) || [];
  const lines = faults.map(({ pointer, detail }) => {
    const field = pointer.split('/').findLast((part) => /^[a-z]/i.test(part));
    return field ? `${labelOf(field)}: ${detail}` : detail;
  });
  return revealControls(lines.length > 0 ? [...new Set(lines)].join('\n') : error.message);
}

/** Controls are revealed here, where no page can forget to. */
async function parse<Result>(response: Response): Promise<Result> {
  return JSON.parse(await response.text(), (_, value: unknown) =>
    typeof value === 'string' ? revealControls(value) : value,
  ) as Result;
}

/** `randomUUID` is missing on a page that is served over plain http. */
function newKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}
