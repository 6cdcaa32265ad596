export { type Caller } from './caller';
export { type Answer, type Call, Endpoint } from './endpoint';
export { Public, Requires } from './marks';
export { toPage } from './page';
export { InvalidInput } from './problems';
export { runUrl, type UiSettings } from './run-url';
export { requireJob } from './job-off';
export { personView, timeView } from './views';
