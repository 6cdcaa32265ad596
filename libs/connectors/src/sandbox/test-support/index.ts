export { sandboxContract } from './contract';
export { openSession, plant, scratchFolder, startServer } from './fixture';
