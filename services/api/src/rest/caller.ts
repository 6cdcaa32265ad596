import type { Holder } from '@rookery/schemas';
import type { Role } from '@rookery/schemas/api';
import type { FastifyRequest } from 'fastify';

export interface Caller extends Holder {
  /** What the policy gives them now, and no more than their token allows. */
  role: Role;
}

export interface Admission {
  caller: Caller;
  credential: { id: number; kind: 'session' | 'token'; csrfToken: string | null };
}

const admissions = new WeakMap<FastifyRequest, Admission>();

export function admit(request: FastifyRequest, admission: Admission): void {
  admissions.set(request, admission);
}

export function admissionOf(request: FastifyRequest): Admission {
  const admission = admissions.get(request);
  if (!admission) throw new Error('A request reached its handler without passing the guard.');
  return admission;
}
