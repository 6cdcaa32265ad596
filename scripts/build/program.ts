// Bundles a program from tests/, whose imports Node cannot resolve. Usage: ENTRY OUTFILE
import { build } from 'esbuild';
import { copyFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

const [entry = '', outfile = ''] = process.argv.slice(2);
await build({
  entryPoints: [entry],
  outfile,
  tsconfig: 'tsconfig.base.json',
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  keepNames: true,
  logLevel: 'warning',
}).catch(() => process.exit(1)); // esbuild has printed the errors.
await copyFile(
  'libs/runtime/src/failure-converter.cjs',
  join(dirname(outfile), 'failure-converter.cjs'),
);
