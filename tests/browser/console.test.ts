import { backlogTests } from './console/backlog';
import { codingTests } from './console/coding';
import { fleetTests } from './console/fleet';
import { hostileTests } from './console/hostile';
import { requestTests } from './console/requests';
import { useRig } from './console/rig';

const rig = useRig();

describe('requests', () => requestTests(rig));
describe('coding runs', () => codingTests(rig));
describe('fleet', () => fleetTests(rig));
describe('backlog', () => backlogTests(rig));
describe('every page, with hostile text', () => hostileTests(rig));
