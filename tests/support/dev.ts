import { spawnSupervised } from '@rookery/cli/stack';
import { cliPath, toolEnvironment } from './build';

/** Runs `rookery dev` as a person would, and reads the addresses from its banner. */
export async function startDev(cwd: string, args: string[] = [], env = {}) {
  let output = '';
  const dev = spawnSupervised(process.execPath, [cliPath, 'dev', ...args], {
    cwd,
    env: { ...toolEnvironment, ...env },
    stopSignal: 'SIGINT',
    onLine: (line) => (output += `${line}\n`),
  });
  await dev.untilReady(/Press Ctrl\+C/);
  const address = (label: string) => new RegExp(`${label} +(http\\S+)`).exec(output)![1];
  return {
    ...dev,
    output,
    playground: address('Playground'),
    signInLink: /Console +(http\S+)/.exec(output)?.[1],
    temporalUi: address('Temporal UI'),
    api: address('API'),
  };
}
