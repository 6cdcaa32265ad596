import { mkdir, mkdtemp, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AllowList } from '../network/allow-list';
import { FilteringProxy } from '../network/proxy';
import { isWithin, trace } from '../paths';
import type { Launcher } from '../session';
import type { Bridge } from '../supervisor/protocol';
import { Supervisor } from '../supervisor/supervisor';
import type { Toolchains } from '../toolchains';
import { mountArguments } from './mounts';
import {
  etcFiles,
  HOSTNAME,
  PRIVATE_SYSTEM_PATHS,
  readableSystemPaths,
  USER_ID,
} from './system-paths';

const ISOLATION = [
  ...['--unshare-all', '--unshare-user', '--disable-userns', '--cap-drop', 'ALL'],
  ...['--uid', USER_ID, '--gid', USER_ID, '--hostname', HOSTNAME],
  ...['--new-session', '--die-with-parent'],
];
const FIRST_UNPRIVILEGED_PORT = 1024;

interface BubblewrapOptions {
  bwrap: string;
  path: string;
  toolchains: Toolchains;
  hide: string[];
}

export function bubblewrapLauncher({ bwrap, path, toolchains, hide }: BubblewrapOptions): Launcher {
  return {
    enforcesReadOnly: true,
    async launch({ dir, home, allowHosts, readPaths, programs = [], blanked = [] }, readOnly) {
      const allowList = new AllowList(allowHosts);
      const proxy = new FilteringProxy(allowList);
      const staging = new Staging(await mkdtemp(join(tmpdir(), 'rookery-')));
      try {
        for (const [name, content] of Object.entries(etcFiles(home))) {
          await writeFile(staging.placeFor(`/etc/${name}`), content);
        }
        await stageBlanks(dir, blanked, staging);
        const bridges = allowHosts.length > 0 ? await openBridges(proxy, allowList, staging) : [];
        const mounts = mountArguments({
          dir,
          home,
          readOnly,
          readable: [...readableSystemPaths(), ...toolchains.readable, ...readPaths],
          alwaysReadable: [...toolchains.nodes, ...programs],
          hidden: [...PRIVATE_SYSTEM_PATHS, ...toolchains.secrets, ...hide],
          provided: staging.files,
        });

        const wrapper = [bwrap, ...ISOLATION, ...mounts, '--'];
        const supervisor = await Supervisor.start({ wrapper, bridges, env: { PATH: path } });
        void supervisor.ended.then(() => proxy.close());
        return supervisor;
      } catch (error) {
        proxy.close();
        throw error;
      } finally {
        // The mounts keep these files alive, and a worker that is killed leaves none behind.
        await rm(staging.folder, { recursive: true, force: true });
      }
    },
  };
}

async function stageBlanks(dir: string, names: string[], staging: Staging): Promise<void> {
  const paths = new Set(names.flatMap((name) => trace(join(dir, name))?.real ?? []));
  for (const path of paths) {
    const isCovered = [...paths].some((other) => other !== path && isWithin(path, other));
    if (isCovered || !isWithin(path, dir)) continue;
    const place = staging.placeFor(path);
    await ((await stat(path)).isDirectory() ? mkdir(place) : writeFile(place, ''));
  }
}

async function openBridges(
  proxy: FilteringProxy,
  allowList: AllowList,
  staging: Staging,
): Promise<Bridge[]> {
  const proxySocket = '/.rookery/proxy';
  await proxy.serveHttp(staging.placeFor(proxySocket));
  const bridges: Bridge[] = [];

  for (const destination of allowList.loopbackDestinations) {
    const { port } = destination;
    if (port < FIRST_UNPRIVILEGED_PORT || bridges.some((each) => each.port === port)) continue;
    const socket = `/.rookery/${port}`;
    await proxy.forward(staging.placeFor(socket), destination);
    bridges.push({ port, socket });
  }
  // Last, or it might take one of the ports above.
  return [...bridges, { port: 'proxy', socket: proxySocket }];
}

/** Holds the files and sockets that are made for one sandbox, until it has mounted them. */
class Staging {
  readonly files = new Map<string, string>();

  constructor(readonly folder: string) {}

  placeFor(pathInSandbox: string): string {
    // A short name, since the path of a socket is limited to 108 bytes.
    const place = join(this.folder, String(this.files.size));
    this.files.set(pathInSandbox, place);
    return place;
  }
}
