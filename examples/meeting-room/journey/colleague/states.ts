import assert from 'node:assert/strict';
import { call, type Colleague } from '../office';

export async function atDesk(me: Colleague): Promise<void> {
  assert.equal(await call(me, 'GET', '/room'), me.shared.holder);
}

export function atTheForm({ own }: Colleague): void {
  assert.equal(own.lastStatus, 200);
}

export async function inTheRoom(me: Colleague): Promise<void> {
  assert.equal(await call(me, 'GET', '/room'), me.name);
}

export function turnedAway({ name, own, shared }: Colleague): void {
  assert.ok(own.lastStatus === 409, `${name} was given the room while ${shared.holder} was in it.`);
}
