import { createSocket } from 'node:dgram';

export interface Claim {
  number: number;
  release(): Promise<void>;
}

/**
 * Takes a number that no other process on this machine can take until we release it or die; 0 takes
 * any. A bound UDP port serves, because Node has no file locks and TCP's port of the same number
 * stays free. Nothing is sent or read.
 */
export function claim(number: number): Promise<Claim | undefined> {
  const socket = createSocket('udp4').unref();
  const release = () => new Promise<void>((resolve) => socket.close(resolve));
  return new Promise((resolve) => {
    socket.once('error', () => resolve(release().then(() => undefined)));
    socket.bind({ address: '127.0.0.1', port: number, exclusive: true }, () =>
      resolve({ number: socket.address().port, release }),
    );
  });
}
