export { type Browser, launchBrowser } from './launch';
export { type Tab } from './tab';
