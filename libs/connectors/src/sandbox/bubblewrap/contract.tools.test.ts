import { createSandbox } from '../create-sandbox';
import { sandboxContract } from '../test-support/contract';
import { PATH } from '../test-support/fixture';

sandboxContract(() => createSandbox({ kind: 'bubblewrap', path: PATH, hide: [] }));
