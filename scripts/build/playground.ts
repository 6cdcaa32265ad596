// Builds dist/playground, the page that the simulator serves.
import { build } from 'esbuild';
import { copyFile } from 'node:fs/promises';

const source = 'services/simulator/playground';
const outdir = 'dist/playground';

await build({
  entryPoints: [`${source}/main.tsx`],
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  jsx: 'automatic',
  define: { 'process.env.NODE_ENV': '"production"' },
  loader: { '.svg': 'dataurl' },
  outdir,
  logLevel: 'warning',
}).catch(() => process.exit(1)); // esbuild has printed the errors.

await copyFile(`${source}/index.html`, `${outdir}/index.html`);
