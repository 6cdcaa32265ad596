import { DaytonaMachines } from '@rookery/connectors/daytona';
import { RemoteSandboxes } from '@rookery/connectors/sandbox';
import { sandboxContract } from '@rookery/connectors/sandbox/test-support';
import { useDaytona } from '../support/daytona';

const { daytona, close } = await useDaytona();
afterAll(close);

const remote = new RemoteSandboxes('daytona', new DaytonaMachines(daytona.settings));
sandboxContract(async () => remote.sandboxFor({ owner: 'tests' }));
