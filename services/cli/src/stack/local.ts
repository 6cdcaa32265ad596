import { type Environment, loadPolicy } from '@rookery/runtime';
import { readOwnEnv } from '../env-file';
import { ownPolicyPath } from '../policy-path';
import { showProgress } from '../progress';
import { findRunning } from './connection';
import { codingSettings } from './service-settings';
import { Stack, type StackOptions } from './stack';

interface LocalOptions {
  dataDir: string;
  config?: string;
  /** For a command that people run in a project of their own. */
  inProject?: boolean;
}

/** A stack for a person, from the `.env` and the policy where they stand. */
export async function startLocalStack(
  options: LocalOptions & Pick<StackOptions, 'apiPort' | 'onLog' | 'onProgress'>,
): Promise<Stack> {
  const policy = ownPolicyPath(options.config);
  if (policy) await loadPolicy(policy); // A mistake shows at once, before any server starts.
  // Only this file, never the surrounding environment: nobody reaches a real service by accident.
  const own = await readOwnEnv();
  return Stack.start({
    onProgress: showProgress,
    ...options,
    distDir: import.meta.dirname,
    interactive: true,
    policy,
    ownSettings: options.inProject ? codingSettings(own) : own,
  });
}

/** Uses the Rookery that is running or, for as long as `use` takes, starts one. */
export async function withRookery<T>(
  options: LocalOptions,
  use: (environment: Environment) => Promise<T>,
): Promise<T> {
  const running = await findRunning(options.dataDir);
  if (running) return use(running);
  const stack = await startLocalStack(options);
  try {
    return await Promise.race([use(stack.environment), stack.crashed]);
  } finally {
    await stack.stop();
  }
}
