import { type AnswerOf, API_PREFIX, type CallOf, type Problem, type Route } from './route';
import { type RouteName, routes, type Routes } from './routes';

export class ApiError extends Error {
  override readonly name = 'ApiError';

  constructor(
    readonly status: number,
    message: string,
    readonly errors: Problem['errors'] = [],
  ) {
    super(message);
  }
}

type Call<Name extends RouteName> = CallOf<Routes[Name]> & { idempotencyKey?: string };
type Values = Record<string, string | number | undefined>;

/** The path and query of a call, for a link or a stream. */
export function pathOf<Name extends RouteName>(name: Name, call: Call<Name>): string {
  const { params = {}, query = {} } = call as { params?: Values; query?: Values };
  const path = routes[name].path.replace(/:(\w+)/g, (_, key: string) =>
    encodeURIComponent(params[key] ?? ''),
  );
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  const search = new URLSearchParams(
    given.map(([key, value]): [string, string] => [key, String(value)]),
  ).toString();
  return API_PREFIX + path + (search && `?${search}`);
}

/** The client that the console and the command line share. */
export class ApiClient {
  constructor(
    private readonly baseUrl: string,
    private readonly headers: () => Record<string, string>,
  ) {}

  async call<Name extends RouteName>(
    name: Name,
    call: Call<Name>,
  ): Promise<AnswerOf<Routes[Name]>> {
    return (await (await this.send(name, call)).json()) as AnswerOf<Routes[Name]>;
  }

  /** Throws `ApiError` unless the answer is a success. */
  async send<Name extends RouteName>(name: Name, call: Call<Name>): Promise<Response> {
    const { method }: Route = routes[name];
    const { body, idempotencyKey } = call as { body?: object; idempotencyKey?: string };
    const response = await fetch(this.baseUrl + pathOf(name, call), {
      method,
      redirect: 'error',
      body: body && JSON.stringify(body),
      headers: {
        ...this.headers(),
        ...(body && { 'content-type': 'application/json' }),
        ...(idempotencyKey && { 'idempotency-key': idempotencyKey }),
      },
    });
    if (response.ok) return response;
    // A proxy's error page is not a problem document.
    const problem = (await response.json().catch(() => ({}))) as Partial<Problem>;
    throw new ApiError(
      response.status,
      problem.detail ?? `Rookery answered ${response.status}.`,
      problem.errors,
    );
  }
}
