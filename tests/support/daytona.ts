import { eventually } from '@rookery/cli/stack';
import { startSimulator, tool } from '@rookery/simulator';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** These pass only in a simulated sandbox, after set-up has noted its id there. */
export const checksInDaytona = {
  setup: 'mkdir node_modules && echo "$SIMULATED_SANDBOX" > node_modules/installed',
  lint: undefined,
  test: 'grep -q . node_modules/installed',
};

/** A simulator apart from the stack's, since its address is one of the stack's settings. */
export async function useDaytona() {
  const sim = await startSimulator();
  const { daytona, faults } = sim;
  const gates = mkdtempSync(join(tmpdir(), 'rookery-gate-'));
  afterEach(() => faults.clear());

  /** A command that waits until it is let go. A simulated sandbox can see this machine's files. */
  function gate(name: string) {
    const path = join(gates, name);
    const command = `touch ${path}; while [ ! -s ${path} ]; do sleep 0.1; done`;
    return {
      command,
      after: (first: string) => tool.shell(`${first}; ${command}`),
      reached: () => eventually(`the gate ${name}`, () => existsSync(path)),
      open: () => writeFileSync(path, 'open'),
    };
  }

  return {
    daytona,
    faults,
    gate,
    live: () => daytona.sandboxes.filter(({ state }) => state !== 'destroyed'),
    sandboxesOf: (task: number) =>
      daytona.sandboxes.filter(({ labels }) => labels['rookery-task']?.startsWith(`${task}-`)),
    async close() {
      await sim.close();
      rmSync(gates, { recursive: true });
    },
  };
}
