export { readFriction, type Friction } from './friction';
export type { LinkableMessage } from './replies/history';
export { ReplyLinker } from './replies/linker';
export { THEMES, type Theme } from './themes';
export { readTraits, type Traits } from './traits';
