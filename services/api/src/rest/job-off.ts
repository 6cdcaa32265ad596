import { ConflictException } from '@nestjs/common';
import type { Policy } from '@rookery/schemas';

type Job = 'membership' | 'coding' | 'backlog' | 'fleet' | 'analytics' | 'journeys';

/** What a job has stored can still be read when it is off, but it takes no new work. */
export function requireJob<Name extends Job>(policy: Policy, job: Name): NonNullable<Policy[Name]> {
  const section = policy[job];
  if (section) return section;
  throw new ConflictException(`The ${job} job is off. It needs a section in rookery.yaml.`);
}
