import { ConnectorError } from '../../errors';

export interface MachineSpec {
  /** Unique, so that a machine whose creation got no answer is found again. */
  name: string;
  /** Whom it is for. It is all that is known of a machine whose worker has died. */
  owner: string;
  snapshot?: string;
  allowHosts: string[];
}

/** One rented machine. It needs bash, git and Node. A call that finds it stopped starts it, then throws `retry`. */
export interface Machine {
  /** The home folder of the user that commands run as. */
  readonly home: string;
  /** Runs a short command, and gives its output. */
  execute(command: string): Promise<string>;
  upload(bytes: Buffer, path: string): Promise<void>;
}

/** What a vendor of remote sandboxes provides. Every call is safe to repeat. */
export interface Machines {
  start(spec: MachineSpec): Promise<Machine>;
  remove(name: string): Promise<void>;
  list(): Promise<Pick<MachineSpec, 'name' | 'owner'>[]>;
  /** Keeps this many unused machines of a snapshot running, for `start` to take. */
  keepWarm(snapshot: string, count: number): Promise<void>;
}

const LOST = 'machine-lost';

export function machineLost(reason: string): ConnectorError {
  return new ConnectorError('retry', `The sandbox was lost: ${reason}`, { code: LOST });
}

export function isMachineLost(error: unknown): boolean {
  return error instanceof ConnectorError && error.details.code === LOST;
}
