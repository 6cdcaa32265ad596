import type { PolicyFile } from '@rookery/schemas';
import type { ApiOperation, Call, Simulator } from '@rookery/simulator';
import type { Cluster } from '../cluster/cluster';
import type { Courier } from '../courier';
import type { Dice } from '../dice';
import type { Finding } from '../findings';
import type { Witness } from '../witness';

/** A call at which a fault can be aimed. */
export interface Target {
  /** `effect` changes the world; `announcement` tells people of a decision. */
  kind: 'effect' | 'announcement';
  operation: ApiOperation | ApiOperation[];
  when?(call: Call): boolean;
  /** Too rare to wait for, so a long run lays a trap for it at the start. */
  rare?: boolean;
  /** How another attempt shows itself: by one of these reads, about the same thing. */
  readBack?: { operation: ApiOperation[]; about(call: Call): string };
}

/** All that a check may look at: nothing of Rookery's own. */
export interface Evidence {
  simulator: Simulator;
  witness: Witness;
}

export interface Scene extends Evidence {
  cluster: Pick<Cluster, 'apiUrl' | 'environment'>;
}

/** What the simulator saw of one request, and what the job's check makes of it. */
export interface Judged {
  seen: unknown;
  findings: Finding[];
}

/** A job's requests, with the people, teams and repositories that they need. */
export interface Workload {
  policy: PolicyFile;
  /** Runs before any fault. */
  prepare?(courier: Courier): Promise<void>;
  /** Acts as the people do, until they have their answer. */
  drive(index: number, courier: Courier): Promise<void>;
  /** One entry for each request, in order, then any for effects that belong to none. */
  judge(crashes: readonly number[]): Judged[];
}

export interface Job {
  name: string;
  /** Of all requests, from 0 to 1. The first job takes what the others leave. */
  share?: number;
  targets: Target[];
  /** Takes the dice of each request. */
  create(scene: Scene, requests: Dice[]): Workload;
}

/** Of one width, so that none is part of another. */
export const serial = (index: number): string => String(index + 1).padStart(5, '0');

/** Several jobs need the coding section, each for repositories of its own. */
export function joinPolicies(workloads: Workload[]): PolicyFile {
  const policies = workloads.map(({ policy }) => policy);
  const sections = policies.flatMap(({ coding }) => coding ?? []);
  const repositories = sections.flatMap((section) => section.repositories ?? []);
  return Object.assign({}, ...policies, {
    coding: Object.assign({}, ...sections, { repositories }),
  });
}
