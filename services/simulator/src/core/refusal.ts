import type { z } from 'zod';

/** A service saying no. Each service's dialect puts it in that vendor's error format. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message = code,
    readonly retryAfterSeconds?: number,
  ) {
    super(message);
  }
}

export function parseOrRefuse<T>(
  schema: z.ZodType<T>,
  value: unknown,
  status: number,
  code: string,
): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => `/${path.join('/')}: ${message}`);
  throw new Refusal(status, code, problems.join('; '));
}
