import { type CustomDecorator, SetMetadata } from '@nestjs/common';
import type { Role } from '@rookery/schemas/api';

export const ACCESS = Symbol('access');

export interface RoleMark {
  role: Role;
  /** The Temporal UI calls it, with the session's cookie but with no way to learn the CSRF token. */
  fromTemporalUi?: boolean;
}
export type Mark = RoleMark | { role?: undefined; limited: boolean };

/** For a route outside the table. One in it has `@Endpoint`. */
export function Requires(
  role: Role,
  options: Omit<RoleMark, 'role'> = {},
): CustomDecorator<symbol> {
  return SetMetadata(ACCESS, { role, ...options } satisfies Mark);
}

/** Needs no session or token. `limited: false` also spares it the rate limit. */
export function Public({ limited = true } = {}): CustomDecorator<symbol> {
  return SetMetadata(ACCESS, { limited } satisfies Mark);
}
