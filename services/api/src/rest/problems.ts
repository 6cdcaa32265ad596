import { BadRequestException, HttpException } from '@nestjs/common';
import type { Problem } from '@rookery/schemas/api';

const MOST_ERRORS = 20;

export class InvalidInput extends BadRequestException {
  readonly errors: NonNullable<Problem['errors']>;

  constructor(issues: { path: PropertyKey[]; message: string }[]) {
    const shown = issues.slice(0, MOST_ERRORS);
    super(
      shown
        .map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message))
        .join('; '),
    );
    this.errors = shown.map(({ path, message }) => ({
      pointer: ['#', ...path].join('/'),
      detail: message,
    }));
  }
}

export class TooManyRequests extends HttpException {
  constructor(
    what: string,
    readonly retryAfterSeconds: number,
  ) {
    super(`Too many ${what}. Try again in ${retryAfterSeconds} s.`, 429);
  }
}
