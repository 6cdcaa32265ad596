import type { Directory } from '../directory/directory';
import type { Clock } from './clock';
import type { Gateway } from './gateway';
import type { SigningKey } from './signing-key';
import type { State } from './state';
import type { Webhooks } from './webhooks';

/** What every simulated service shares. */
export interface World {
  /** Known once the server listens. Never stored, because the port may change. */
  readonly url: string;
  readonly state: State;
  readonly clock: Clock;
  readonly gateway: Gateway;
  readonly webhooks: Webhooks;
  readonly directory: Directory;
  readonly signingKey: SigningKey;
}
