import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { freePort, isPortFree } from '../servers';

export type Ports = Record<
  'api' | 'simulator' | 'temporal' | 'temporalUi' | 'bareTemporalUi' | 'postgres',
  number
>;

const FAMILIAR: Partial<Ports> = { api: 3978, simulator: 3979, temporal: 7233, temporalUi: 8233 };

/** Familiar ports for a person, where they are free. Any ports for a throw-away stack. */
export async function choosePorts(options: {
  dataDir: string;
  interactive?: boolean;
  apiPort?: number;
}): Promise<Ports> {
  const { dataDir, interactive, apiPort } = options;
  const preferred = (name: keyof Ports): Promise<number> => {
    const port = interactive ? FAMILIAR[name] : undefined;
    return freePort(port === apiPort ? undefined : port);
  };
  if (apiPort && !(await isPortFree(apiPort))) {
    throw new Error(`Port ${apiPort} is in use. Stop what uses it, or choose another with --port.`);
  }

  // Open requests remember the simulator's address as their Teams service URL, so it cannot move.
  const pinFile = join(dataDir, 'simulator.port');
  const simulator = existsSync(pinFile)
    ? Number(await readFile(pinFile, 'utf8'))
    : await preferred('simulator');
  if (simulator === apiPort || !(await isPortFree(simulator))) {
    throw new Error(
      `Port ${simulator} is in use, and the simulator in ${dataDir} needs it. Free it, or start afresh with another --data-dir.`,
    );
  }
  await writeFile(pinFile, String(simulator));

  return {
    simulator,
    api: apiPort ?? (await preferred('api')),
    temporal: await preferred('temporal'),
    temporalUi: await preferred('temporalUi'),
    bareTemporalUi: await preferred('bareTemporalUi'),
    postgres: await preferred('postgres'),
  };
}
