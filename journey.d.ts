// The types for a journey's functions: import type { Actor } from 'rookery/journey';
import type { Page } from 'playwright-core';

type Data = Record<string, unknown>;

/** What every action, state and condition is called with. */
export interface Actor<Shared = Data, Own = Data> {
  /** As the journey file has it, with a number after it if it has a `count`. */
  readonly name: string;
  /** The journey file's `shared`. All actors have the same object. */
  readonly shared: Shared;
  /** This actor's copy of its `own`. */
  readonly own: Own;
  /** Reading it throws if nothing has set it. */
  readonly baseUrl: string;
  /** Like `Math.random`, but the same again for the same seed. */
  readonly random: () => number;
}

/** An actor that has `browser: true`. It shares no cookies or storage with the others. */
export interface BrowserActor<Shared = Data, Own = Data> extends Actor<Shared, Own> {
  readonly page: Page;
}

/** What a set-up has started. */
export interface Started {
  /** For the actors, unless the command has `--base-url`. */
  baseUrl?: string;
  tearDown?(): unknown;
}

/** The default export of the journey file's `setUp`. It runs before each lap. */
export type SetUp<Shared = Data> = (journey: {
  shared: Shared;
  baseUrl: string | undefined;
  // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- It need not return anything.
}) => Promise<Started | void> | Started | void;
