// Fetches Temporal's executables before the tests start, where progress can be shown and no test's
// time limit is running.
import { registerHooks } from 'node:module';
import { extname } from 'node:path';

// Node runs TypeScript as it is, but does not guess the extensions that our imports leave out.
registerHooks({
  resolve(specifier, context, next) {
    const isOurs = context.parentURL?.includes('/services/cli/src/servers/');
    const needsExtension = isOurs && specifier.startsWith('.') && !extname(specifier);
    return next(needsExtension ? `${specifier}.ts` : specifier, context);
  },
});

/** @type {typeof import('../services/cli/src/servers/temporal-binary/find')} */
const { findTemporalBinary } = await import(
  new URL('../services/cli/src/servers/temporal-binary/find.ts', import.meta.url).href
);

try {
  const options = { environment: process.env, onProgress: console.error };
  await findTemporalBinary('cli', options);
  await findTemporalBinary('test-server', options);
} catch (error) {
  console.error(/** @type {Error} */ (error).message);
  process.exitCode = 1;
}
