export { readFriction, type Friction } from './friction';
export { ReplyLinker, type LinkableMessage } from './reply-linker';
export { THEMES, type Theme } from './themes';
export { readTraits, type Traits } from './traits';
