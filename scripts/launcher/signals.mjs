import { spawn } from 'node:child_process';

/** @type {NodeJS.Signals[]} */
const endingSignals = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];

/** How long npm may take to hand us a signal that we also got from the terminal. */
const echoMs = 2000;

/**
 * Passes on the signals that the child has not had already.
 *
 * A terminal's Ctrl+C goes to the whole process group, and then npm sends it to us once more; a
 * supervisor's signal goes to one process. To tell them apart, a `cat` idles in the group as a
 * witness: if it still answers after a signal, the signal was for us alone.
 *
 * @param {(signal: NodeJS.Signals) => unknown} sendToChild
 * @returns {() => NodeJS.Signals | undefined} Stops forwarding, and gives the last signal received.
 */
export function forwardSignals(sendToChild) {
  let witness = startWitness();
  let groupSignal = { signal: '', at: 0 };
  let handled = Promise.resolve();
  /** @type {NodeJS.Signals | undefined} */
  let received;
  let stopped = false;

  /** @param {NodeJS.Signals} signal */
  async function handle(signal) {
    const endedBy = await witness.endedBy();
    if (stopped) return;
    if (endedBy) {
      groupSignal = { signal: endedBy, at: performance.now() };
      witness = startWitness();
    }
    const childHadIt = signal === groupSignal.signal && performance.now() - groupSignal.at < echoMs;
    if (!childHadIt) sendToChild(signal);
  }

  /** @param {NodeJS.Signals} signal */
  function onSignal(signal) {
    received = signal;
    handled = handled.then(() => handle(signal));
  }

  for (const signal of endingSignals) process.on(signal, onSignal);
  return () => {
    stopped = true;
    witness.dismiss();
    // The handlers stay if a signal came, so that its echo cannot replace the child's status.
    if (!received) for (const signal of endingSignals) process.off(signal, onSignal);
    return received;
  };
}

function startWitness() {
  const cat = spawn('/bin/sh', ['-c', 'exec cat'], { stdio: ['pipe', 'pipe', 'ignore'] });
  cat.stdin.on('error', () => undefined); // Asking a dead witness is the point.
  /** @type {Promise<string>} */
  const ended = new Promise((resolve) =>
    cat.once('exit', (_, signal) => resolve(signal ?? 'exit')),
  );
  return {
    /** @returns {Promise<string | undefined>} The signal that ended it; nothing if it lives. */
    endedBy() {
      const answered = new Promise((resolve) => cat.stdout.once('data', () => resolve(undefined)));
      cat.stdin.write('?');
      return Promise.race([ended, answered]);
    },
    dismiss: () => cat.stdin.end(),
  };
}
