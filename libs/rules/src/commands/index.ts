export { SELF } from './clauses/people';
export { MAX_PEOPLE } from './limits';
export { plainText, readCommand } from './read-command';
export type { CommandContext } from './context';
