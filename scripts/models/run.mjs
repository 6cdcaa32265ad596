// Runs one of the scripts here. Node cannot resolve the product's imports, so it is bundled first.
import { build } from 'esbuild';
import { join } from 'node:path';

const SCRIPTS = ['fit-requests', 'fit-friction', 'fit-replies', 'measure', 'speed'];
const [script = '', dataFolder] = process.argv.slice(2);
if (!SCRIPTS.includes(script) || !dataFolder) {
  console.error(`Usage: node scripts/models/run.mjs ${SCRIPTS.join('|')} DATA_FOLDER`);
  process.exit(2);
}

const { outputFiles } = await build({
  entryPoints: [join(import.meta.dirname, `${script}.ts`)],
  bundle: true,
  write: false,
  platform: 'node',
  format: 'esm',
  define: { 'import.meta.dirname': JSON.stringify(import.meta.dirname) },
});
const source = `${outputFiles[0]?.text}\n//# sourceURL=${script}.bundle.js`;
const { main } = await import(`data:text/javascript,${encodeURIComponent(source)}`);
main(dataFolder);
