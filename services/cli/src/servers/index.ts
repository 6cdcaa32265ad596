export { lockDataDir } from './data-dir-lock';
export { freePort, isPortFree } from './ports';
export { startPostgres, type PostgresOptions, type PostgresServer } from './postgres/start';
export {
  spawnSupervised,
  type Exit,
  type Server,
  type Supervised,
  type SupervisedOptions,
} from './supervised';
export { startTemporal, type TemporalOptions, type TemporalServer } from './temporal/start';
export { findTemporalBinary, type FindOptions } from './temporal-binary/find';
export type { TemporalBinaryKind } from './temporal-binary/releases';
export { startUiProxy, type UiProxy } from './temporal/ui-proxy';
