import { call, type Colleague } from '../office';

export async function openTheForm(me: Colleague): Promise<void> {
  await call(me, 'GET', '/booking-form');
}

export async function confirm(me: Colleague): Promise<void> {
  await call(me, 'POST', '/booking');
  me.shared.holder ??= me.name; // First come, first served.
}

export async function leave(me: Colleague): Promise<void> {
  await call(me, 'DELETE', '/booking');
  me.shared.holder = null;
}
