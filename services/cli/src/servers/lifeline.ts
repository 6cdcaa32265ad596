import { spawn } from 'node:child_process';

// Reads a pid, then waits. A second line dismisses it; the end of input means that we have died.
const watchdog = `
  signal=$1 seconds=$2
  read -r pid || exit 0
  read -r dismissed && exit 0
  kill -s "$signal" "$pid"
  while [ "$seconds" -gt 0 ] && kill -0 "$pid"; do
    command -p sleep 1
    seconds=$((seconds - 1))
  done
  kill -s KILL -- "-$pid"
`;

export interface Lifeline {
  /** Names the leader of the process group that must not outlive this process. */
  attach(pid: number): void;
  /** Resolves when the watchdog has gone. */
  release(): Promise<void>;
}

/**
 * No handler runs on SIGKILL, but the kernel still closes our pipes. A small shell waits at the
 * other end of one, and then stops the child that we no longer can.
 */
export function createLifeline(stopSignal: NodeJS.Signals, graceMs: number): Lifeline {
  const args = [stopSignal.slice('SIG'.length), String(Math.ceil(graceMs / 1000))];
  const shell = spawn('/bin/sh', ['-c', watchdog, 'rookery-lifeline', ...args], {
    cwd: '/',
    env: {},
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const gone = new Promise<void>((resolve) => shell.once('close', () => resolve()));
  shell.stdin.on('error', () => undefined); // A watchdog that was killed needs no dismissing.

  let attached = false;
  return {
    attach(pid) {
      attached = true;
      shell.stdin.write(`${pid}\n`);
    },
    release() {
      shell.stdin.end(attached ? '\n' : '');
      return gone;
    },
  };
}
