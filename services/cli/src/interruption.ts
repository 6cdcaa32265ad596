const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Takes over the stop signals. Repeats are ignored: one Ctrl+C can arrive twice, from the terminal
 * and from npm, and every shutdown has a deadline of its own.
 */
export function interruption(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of SIGNALS) process.on(signal, () => resolve());
  });
}
