import { samples } from '@rookery/simulator';
import { exec } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';

/**
 * Every check runs with an empty HOME, where Go would first compile its standard library. This
 * does so once, and gives the repository settings that copy the result in.
 */
export function warmGoCache(folder: string) {
  const { files, commands } = samples.go;
  const cache = join(folder, '.cache');
  const env = { CGO_ENABLED: '0', GOTOOLCHAIN: 'local', GOPROXY: 'off' };

  async function compile() {
    for (const [path, text] of Object.entries(files)) await writeFile(join(folder, path), text);
    await promisify(exec)(`${commands.lint} && ${commands.test}`, {
      cwd: folder,
      env: { ...env, PATH: process.env.PATH, HOME: folder },
    });
  }

  const ready = compile();
  ready.catch(() => undefined); // Reported by whatever waits for it.
  return { ready, settings: { env, readPaths: [cache], setup: `cp -r ${cache} "$HOME"` } };
}
