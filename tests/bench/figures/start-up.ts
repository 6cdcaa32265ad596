import { freePort, spawnSupervised } from '@rookery/cli/stack';
import { toolEnvironment } from '../../support/build';
import { inScratchFolder } from '../rig/command';
import { secondsFor } from '../rig/load';
import { rounded } from './comparison';

/** From `npm start` to its banner: with a new data folder, and again with that one. */
export function measureStartUp() {
  return inScratchFolder(async (folder) => {
    const timeOne = async () => {
      // Run from the scratch folder, so that it finds no .env and no rookery.yaml.
      const args = ['--prefix', process.cwd(), 'start', '--', '--port', String(await freePort())];
      const options = { cwd: folder, env: toolEnvironment, stopSignal: 'SIGINT' } as const;
      const npm = spawnSupervised('npm', args, options);
      const seconds = await secondsFor(() => npm.untilReady(/Press Ctrl\+C/));
      await npm.stop();
      return rounded(seconds);
    };
    return { firstSeconds: await timeOne(), againSeconds: await timeOne() };
  });
}
