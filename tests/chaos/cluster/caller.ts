import type { Call } from '@rookery/simulator';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import type { Member } from './member';

const ESTABLISHED = '01';

/** Which of these processes is waiting for the answer to a call. Only Linux tells. */
export function callerOf({ fromPort = 0 }: Call, members: Member[]): Member | undefined {
  const port = `:${fromPort.toString(16).toUpperCase().padStart(4, '0')}`;
  const sockets = unlessGone(() => readFileSync('/proc/net/tcp', 'utf8'), '')
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, local, , state]) => local?.endsWith(port) && state === ESTABLISHED)
    .map((fields) => `socket:[${fields[9]}]`);

  return members.find(({ pid }) =>
    unlessGone(() => readdirSync(`/proc/${pid}/fd`), []).some((descriptor) =>
      sockets.includes(unlessGone(() => readlinkSync(`/proc/${pid}/fd/${descriptor}`), '')),
    ),
  );
}

function unlessGone<T>(read: () => T, otherwise: T): T {
  try {
    return read();
  } catch {
    return otherwise;
  }
}
