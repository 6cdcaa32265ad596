// Builds dist/console, the pages that the API serves.
import { resolve } from 'node:path';
import { build } from 'vite';

// The test runner's own value would select React's development build.
process.env.NODE_ENV = 'production';

await build({
  root: 'services/console',
  configFile: false,
  envDir: false,
  logLevel: 'warn',
  resolve: { alias: { '@rookery/schemas/api': resolve('schemas/src/api/index.ts') } },
  build: {
    outDir: resolve('dist/console'),
    emptyOutDir: true,
    // The content security policy allows no data: address.
    assetsInlineLimit: 0,
    // The first with light-dark().
    target: ['chrome123', 'firefox120', 'safari17.5'],
    reportCompressedSize: false,
    rolldownOptions: { checks: { pluginTimings: false, moduleLevelDirective: false } },
  },
});
