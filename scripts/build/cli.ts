// Builds dist/rookery.js, and the chunks that it loads on demand.
import { build } from 'esbuild';
import { chmod, copyFile, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { copyLicences, writeCredits } from './credits.ts';

const manifest = JSON.parse(await readFile('package.json', 'utf8')) as {
  engines: { node: string };
  dependencies: Record<string, string>;
};
const oldestNode = manifest.engines.node.replace('>=', '');

// Each is hundreds of small modules, which Node takes far longer to find than to run.
const BUNDLED = ['kysely', 'zod'];

const { metafile } = await build({
  entryPoints: ['services/cli/src/main.ts'],
  tsconfig: 'tsconfig.base.json',
  bundle: true,
  splitting: true,
  external: Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name)),
  platform: 'node',
  format: 'esm',
  target: `node${oldestNode}`,
  // Bundling renames clashing classes, whose names show in errors and logs.
  keepNames: true,
  sourcemap: true,
  sourcesContent: false,
  metafile: true,
  // Flat, so that the code in any chunk finds the other outputs beside itself.
  outdir: 'dist',
  entryNames: 'cli-main',
  chunkNames: 'cli-[name]-[hash]',
  logLevel: 'warning',
}).catch(() => process.exit(1)); // esbuild has printed the errors.

// A sandbox sees nothing of the installation, and may be on another machine, so it is sent this.
const runner = await build({
  entryPoints: ['services/cli/src/journey/sandboxed.ts'],
  tsconfig: 'tsconfig.base.json',
  bundle: true,
  minify: true,
  platform: 'node',
  format: 'esm',
  target: 'node22',
  banner: {
    js: "const require = (await import('node:module')).createRequire(import.meta.url);",
  },
  metafile: true,
  outfile: 'dist/journey-runner.mjs',
  logLevel: 'error',
}).catch(() => process.exit(1));

const current = new Set(Object.keys(metafile.outputs).map((path) => basename(path)));
for (const name of await readdir('dist')) {
  if (name.startsWith('cli-') && !current.has(name)) await rm(`dist/${name}`);
}

// A file of its own, because an old Node would fail on the real entry's imports before any check.
await writeFile(
  'dist/rookery.js',
  `#!/usr/bin/env node
if (process.versions.node.localeCompare('${oldestNode}', 'en', { numeric: true }) < 0) {
  console.error('Rookery needs Node ${oldestNode} or newer, and this is ' + process.version + '.');
  process.exit(1);
}
// Where Node can leave them out, the dependencies' maps are not worth the time that they take.
const { setSourceMapsSupport } = await import('node:module');
if (setSourceMapsSupport && !import.meta.url.includes('/node_modules/')) setSourceMapsSupport(true);
else process.setSourceMapsEnabled(true);
await import('./cli-main.js');
`,
);
await chmod('dist/rookery.js', 0o755);

// The Temporal SDK loads this one by its path.
await copyFile('libs/runtime/src/failure-converter.cjs', 'dist/failure-converter.cjs');

await writeCredits('dist/licenses');
await copyLicences(Object.keys({ ...metafile.inputs, ...runner.metafile.inputs }), 'dist/licenses');
