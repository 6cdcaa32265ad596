// Builds dist/workflows.js, the bundle that workers run in Temporal's sandbox.
import { bundleWorkflowCode, DefaultLogger } from '@temporalio/worker';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';

const { compilerOptions } = JSON.parse(await readFile('tsconfig.base.json', 'utf8')) as {
  compilerOptions: { paths: Record<string, [string]> };
};
// For webpack, a trailing `$` makes an alias match the whole name only, as TypeScript's do.
const alias = Object.fromEntries(
  Object.entries(compilerOptions.paths).map(([name, [target]]) => [
    name.includes('*') ? name : `${name}$`,
    resolve(target),
  ]),
);

const { code } = await bundleWorkflowCode({
  workflowsPath: resolve('workflows/src/index.ts'),
  failureConverterPath: resolve('libs/runtime/src/failure-converter.cjs'),
  logger: new DefaultLogger('WARN', ({ message }) => console.error(message)),
  webpackConfigHook: (config) => ({
    ...config,
    resolve: { ...config.resolve, alias: { ...config.resolve?.alias, ...alias } },
  }),
});

await mkdir('dist', { recursive: true });
await writeFile('dist/workflows.js', code);
