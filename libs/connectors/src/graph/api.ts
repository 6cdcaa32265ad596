import {
  Client,
  GraphError,
  type GraphRequest,
  HTTPMessageHandler,
} from '@microsoft/microsoft-graph-client';
import type { GraphSettings } from '@rookery/schemas';
import { Entra } from '../entra';
import { CALL_TIMEOUT_MS, ConnectorError, kindOfStatus, retryAfterMs, unanswered } from '../errors';

const APP_SCOPE = 'https://graph.microsoft.com/.default';
const MAX_PAGES = 500;

export interface GraphCall {
  /** With every value percent-encoded: the SDK encodes nothing. */
  path: string;
  /** The permission to name when Graph refuses. */
  needs: string;
  /** Act as a signed-in person, not as the app. */
  userToken?: string;
}

interface Page<T> {
  value: T[];
  '@odata.nextLink'?: string;
}

/** Microsoft Graph with the SDK's retries off and its failures translated. */
export class GraphApi {
  readonly entra: Entra;
  readonly root: string;
  readonly #client: Client;

  constructor(settings: GraphSettings) {
    this.root = `${settings.MS_GRAPH_URL}/v1.0`;
    this.entra = new Entra({
      loginUrl: settings.MS_LOGIN_URL,
      tenantId: settings.MS_TENANT_ID,
      clientId: settings.MS_CLIENT_ID,
      clientSecret: settings.MS_CLIENT_SECRET,
      settingNames: 'MS_CLIENT_ID and MS_CLIENT_SECRET',
    });
    // The default chain would repeat a POST after a 503.
    this.#client = Client.initWithMiddleware({
      baseUrl: settings.MS_GRAPH_URL,
      middleware: new HTTPMessageHandler(),
    });
  }

  /** The app's permissions, if its token shows them. Microsoft does not promise that it can be read. */
  async grantedRoles(): Promise<string[] | undefined> {
    const [, claims = ''] = (await this.entra.appToken(APP_SCOPE)).split('.');
    try {
      const { roles = [] } = JSON.parse(Buffer.from(claims, 'base64url').toString());
      return Array.isArray(roles) ? roles : undefined;
    } catch {
      return undefined;
    }
  }

  get<T>(call: GraphCall): Promise<T> {
    return this.#send(call, (request) => request.get());
  }

  post<T>(call: GraphCall, body: object): Promise<T> {
    return this.#send(call, (request) => request.post(body));
  }

  delete(call: GraphCall): Promise<void> {
    return this.#send(call, (request) => request.delete());
  }

  async *list<T>(call: GraphCall): AsyncGenerator<T> {
    let { path } = call;
    for (let count = 0; count < MAX_PAGES; count++) {
      const page = await this.get<Page<T>>({ ...call, path });
      yield* page.value;
      const next = page['@odata.nextLink'];
      if (!next) return;
      if (!next.startsWith(`${this.root}/`)) break; // The token must not follow it elsewhere.
      path = next.slice(this.root.length);
    }
    throw new ConnectorError(
      'permanent',
      'Microsoft Graph returned a list that cannot be followed to its end.',
    );
  }

  #send<T>(call: GraphCall, method: (request: GraphRequest) => Promise<T>): Promise<T> {
    const attempt = async (token: string): Promise<T> => {
      const request = this.#client
        .api(call.path)
        .header('Authorization', `Bearer ${token}`)
        .options({ signal: AbortSignal.timeout(CALL_TIMEOUT_MS), redirect: 'error' });
      try {
        return await method(request);
      } catch (error) {
        throw translate(error, call);
      }
    };
    return call.userToken ? attempt(call.userToken) : this.entra.withAppToken(APP_SCOPE, attempt);
  }
}

function translate(error: unknown, { needs }: GraphCall): ConnectorError {
  if (!(error instanceof GraphError) || !(error.statusCode >= 400)) {
    return unanswered('Microsoft Graph', error);
  }
  const { statusCode: status } = error;
  const code = error.code ?? undefined;
  const kind = kindOfStatus(status);
  const remedy =
    kind === 'operator' ? `Rookery needs ${needs}, with admin consent.` : error.message;
  const message =
    `Microsoft Graph answered ${code ?? 'with an error'} (${status}). ${remedy}`.trim();
  return new ConnectorError(kind, message, {
    status,
    code,
    retryAfterMs: retryAfterMs(error.headers?.get('retry-after')),
  });
}

/** Builds a path, percent-encoding each value. */
export function path(parts: TemplateStringsArray, ...values: string[]): string {
  return String.raw(
    { raw: parts },
    ...values.map((value) => encodeURIComponent(value.toWellFormed())),
  );
}

/** An OData string literal. */
export function literal(value: string): string {
  return `'${value.replaceAll("'", "''")}'`;
}
