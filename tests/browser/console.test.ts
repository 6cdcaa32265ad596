import { samplePolicy } from '@rookery/cli/stack';
import { cast } from '@rookery/simulator';
import { teamsPolicy } from '../support/analytics';
import { codingPolicy } from '../support/coding';
import { useConsole } from '../support/console';
import { useSystem } from '../support/system';
import { accessTests } from './console/access';
import { analyticsTests } from './console/analytics';
import { backlogTests } from './console/backlog';
import { codingTests } from './console/coding';
import { fleetTests } from './console/fleet';
import { HOSTILE_TEAM, hostileTests } from './console/hostile';
import { operationsTests } from './console/operations';
import { requestTests } from './console/requests';

const { ada, abe, rita, max } = cast.people;

// The parts share one stack, as starting it costs more than any of them.
const system = useSystem({
  policy: (sim) => ({
    ...codingPolicy({ api: {} }, { showThinking: true })(sim),
    membership: samplePolicy().membership,
    backlog: { scan: 'manual' },
    admins: [ada.email],
    fleet: {},
    console: { approvers: [abe.email, rita.email], viewers: [max.email] },
    analytics: { teams: [...teamsPolicy(['Alpha']), { name: HOSTILE_TEAM, owners: [ada.email] }] },
  }),
});
const rig = useConsole(system);

describe('access', () => accessTests(rig));
describe('requests', () => requestTests(rig));
describe('coding runs', () => codingTests(rig));
describe('fleet', () => fleetTests(rig));
describe('backlog', () => backlogTests(rig));
describe('analytics', () => analyticsTests(rig));
describe('operations', () => operationsTests(rig));
describe('every page, with hostile text', () => hostileTests(rig));
