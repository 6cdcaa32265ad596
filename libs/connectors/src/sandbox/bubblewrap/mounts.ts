import { statSync } from 'node:fs';
import { isWithin, trace, type Route } from '../paths';

const SCRATCH_BYTES = String(1024 ** 3);

export interface View {
  dir: string;
  home: string;
  readOnly: boolean;
  readable: string[];
  /** Readable even under a hidden folder. */
  alwaysReadable: string[];
  hidden: string[];
  /** Files made for this sandbox: the path inside it, then the path outside. */
  provided: Map<string, string>;
}

interface Layer {
  path: string;
  args: string[];
  /** Whether the machine's own files show at and below `path`. */
  reveals: boolean;
  /** Left out where the layers around it already have that effect. */
  optional: boolean;
  /** Made read-only last, since the layers inside it need their mount points created first. */
  seal?: boolean;
}

/** The bwrap arguments that build a file system from nothing, outer layers first. */
export function mountArguments(view: View): string[] {
  const { dir, home } = view;
  const hidden = routes(view.hidden).map(({ real }) => real);
  const isHidden = ({ real }: Route) => hidden.some((path) => isWithin(real, path));
  // A command could point a link in its own folders at whatever it would like to read.
  const isUnderCommandsControl = ({ real, links }: Route) =>
    [real, ...links.map(({ path }) => path)].some(
      (path) => isWithin(path, dir) || isWithin(path, home),
    );
  const readable = [
    ...routes(view.readable).filter((route) => !isHidden(route)),
    ...routes(view.alwaysReadable),
  ].filter((route) => !isUnderCommandsControl(route));

  const layers = withoutRedundant([
    ...readable.flatMap(reveal),
    ...hidden.map(mask),
    // Sealed, because the kernel's settings are open to root even without capabilities.
    { ...fresh('/proc', '--proc'), seal: true },
    { ...fresh('/dev', '--dev'), seal: true },
    fresh('/dev/shm', '--size', SCRATCH_BYTES, '--tmpfs'),
    fresh('/tmp', '--size', SCRATCH_BYTES, '--tmpfs'),
    ...[...view.provided].map(([inside, outside]) => bind('--ro-bind', outside, inside)),
    bind(view.readOnly ? '--ro-bind' : '--bind', dir),
    bind('--bind', home),
  ]);
  const sealed = layers
    .filter(({ seal, path }) => seal && path !== dir && path !== home)
    .map(({ path }) => path);
  return [
    ...layers.flatMap(({ args }) => args),
    ...[...sealed, '/'].flatMap((path) => ['--remount-ro', path]),
  ];
}

function withoutRedundant(layers: Layer[]): Layer[] {
  const kept: Layer[] = [];
  // A folder's path is shorter than any path inside it.
  for (const layer of layers.toSorted((a, b) => a.path.length - b.path.length)) {
    const isRevealed = kept.findLast(({ path }) => isWithin(layer.path, path))?.reveals ?? false;
    if (!layer.optional || layer.reveals !== isRevealed) kept.push(layer);
  }
  return kept;
}

/** Everything is mounted at its real path, so that no second name leads around a mask. */
function reveal({ real, links }: Route): Layer[] {
  return [
    { ...bind('--ro-bind-try', real), optional: true },
    ...links.map(({ path, target }) => ({ ...bind('--symlink', target, path), optional: true })),
  ];
}

function mask(path: string): Layer {
  const layer = statSync(path).isDirectory()
    ? { ...fresh(path, '--tmpfs'), seal: true }
    : fresh(path, '--ro-bind', '/dev/null');
  return { ...layer, optional: true };
}

function bind(flag: string, source: string, path = source): Layer {
  return { path, args: [flag, source, path], reveals: true, optional: false };
}

function fresh(path: string, ...flags: string[]): Layer {
  return { path, args: [...flags, path], reveals: false, optional: false };
}

function routes(paths: string[]): Route[] {
  return [...new Set(paths)].flatMap((path) => trace(path) ?? []);
}
