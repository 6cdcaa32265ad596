const HOOK = `
  import { registerHooks } from 'node:module';
  registerHooks({
    resolve(name, context, next) {
      if (context.parentURL?.includes('/dist/cli-')) console.error('Loading ' + name);
      return next(name, context);
    },
  });`;

/** Makes Rookery's processes log "Loading NAME" for each package that they import. */
export const logLoadedPackages = {
  NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(HOOK)}`,
};
