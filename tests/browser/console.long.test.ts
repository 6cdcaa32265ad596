import { accessTests } from './console/access';
import { analyticsTests } from './console/analytics';
import { operationsTests } from './console/operations';
import { useRig } from './console/rig';

const rig = useRig();

describe('access', () => accessTests(rig));
describe('analytics', () => analyticsTests(rig));
describe('operations', () => operationsTests(rig));
