/** The user gave something that cannot be used. The message names the cause and holds no secret. */
export class InputError extends Error {
  override readonly name = 'InputError';

  static listing(heading: string, problems: string[]): InputError {
    return new InputError([heading, ...new Set(problems)].join('\n  - '));
  }
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
