import { createPublicKey, randomBytes } from 'node:crypto';
import { jwtVerify } from 'jose';
import type { CallRequest } from '../core/calls';
import { epochSeconds } from '../core/clock';
import { Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { credentials } from '../environment';

export const ORGANISATION = 'co-test';
export const INSTALLATION_ID = 7001;

const TOKEN_LIFE_MS = 60 * 60_000;
const MAX_JWT_LIFE_SECONDS = 600;

export interface IssuedToken {
  token: string;
  expiresAt: number;
  /** The names that it was narrowed to, if it was. */
  repositories?: string[];
}

export interface Caller {
  kind: 'installation' | 'person';
  login: string;
  repositories?: string[];
}

/** Who is calling: the App itself, one of its installation tokens, or a person's token. */
export class Access {
  readonly issued: IssuedToken[];

  constructor(private readonly world: World) {
    this.issued = world.state.section<IssuedToken[]>('githubTokens', () => []);
  }

  /** Judged by the wall clock, which is the one that the App signs by. */
  async requireApp(request: CallRequest): Promise<void> {
    const key = createPublicKey(this.world.signingKey.privatePem).export({ format: 'jwk' });
    const rules = { algorithms: ['RS256'], requiredClaims: ['iat', 'exp'] };
    const verified = await jwtVerify(presented(request), key, rules).catch(() => undefined);
    const { iss, exp = 0 } = verified?.payload ?? {};
    if (String(iss) !== credentials.github.appId || exp > epochSeconds() + MAX_JWT_LIFE_SECONDS) {
      throw new Refusal(401, 'bad-jwt', 'A JSON web token could not be decoded');
    }
  }

  issue(repositories?: string[]): IssuedToken {
    const issued = {
      token: `ghs_${credentials.github.appId}_simulated${randomBytes(24).toString('hex')}`,
      expiresAt: this.world.clock.now() + TOKEN_LIFE_MS,
      repositories,
    };
    this.issued.push(issued);
    return issued;
  }

  identify(request: CallRequest): Caller {
    const token = presented(request);
    if (token === credentials.github.personalToken) return { kind: 'person', login: 'rookery-ci' };
    const issued = this.issued.findLast((candidate) => candidate.token === token);
    if (!issued || issued.expiresAt <= this.world.clock.now()) {
      throw new Refusal(401, 'bad-credentials', 'Bad credentials');
    }
    return { kind: 'installation', login: 'rookery[bot]', repositories: issued.repositories };
  }
}

export function canSee({ repositories }: Caller, { name }: { name: string }): boolean {
  return repositories?.some((allowed) => allowed.toLowerCase() === name.toLowerCase()) ?? true;
}

/** The REST API takes a token as it is; git sends it as a password. */
function presented({ headers }: CallRequest): string {
  const [, scheme, value = ''] =
    /^(bearer|token|basic) (.+)$/i.exec(String(headers.authorization)) ?? [];
  if (scheme?.toLowerCase() !== 'basic') return value;
  return Buffer.from(value, 'base64').toString().split(':')[1] ?? '';
}
