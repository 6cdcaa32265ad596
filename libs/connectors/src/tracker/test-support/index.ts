export { trackerContract } from './contract';
