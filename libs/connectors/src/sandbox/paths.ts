import { accessSync, constants, lstatSync, readdirSync, readlinkSync, statSync } from 'node:fs';
import { delimiter, isAbsolute, join, resolve } from 'node:path';

const MAX_LINKS = 40;

export interface Route {
  real: string;
  /** Each symbolic link on the way there. */
  links: { path: string; target: string }[];
}

/** Like realpath, but it also says which links it followed. Undefined if the path leads nowhere. */
export function trace(path: string): Route | undefined {
  const ahead = resolve(path).split('/');
  const route: Route = { real: '/', links: [] };
  try {
    for (let name = ahead.shift(); name !== undefined; name = ahead.shift()) {
      const next = join(route.real, name);
      if (!lstatSync(next).isSymbolicLink()) {
        route.real = next;
        continue;
      }
      const target = readlinkSync(next);
      if (route.links.push({ path: next, target }) > MAX_LINKS) return undefined;
      if (isAbsolute(target)) route.real = '/';
      ahead.unshift(...target.split('/'));
    }
    return route;
  } catch {
    return undefined;
  }
}

/** A folder counts as within itself. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder === '/' ? folder : `${folder}/`);
}

/** Relative entries are left out: they mean the workspace, which is not to be trusted. */
export function foldersOnPath(path: string): string[] {
  return path
    .split(delimiter)
    .filter((folder) => isAbsolute(folder))
    .map((folder) => resolve(folder));
}

export function findProgram(name: string, path: string): string | undefined {
  return foldersOnPath(path)
    .map((folder) => join(folder, name))
    .find(isProgram);
}

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function linksIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isSymbolicLink())
      .map((entry) => join(folder, entry.name));
  } catch {
    return [];
  }
}
