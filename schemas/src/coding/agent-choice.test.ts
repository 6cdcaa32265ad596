import { codingPolicySchema } from '../settings/coding-policy';
import { agentMismatch, programsNamed } from './agent-choice';

const repository = (name: string, more: object) => ({
  name,
  github: `co-test/${name}`,
  test: 'true',
  ...more,
});

test.each([
  ['bubblewrap', { agent: 'claude' }, false],
  ['none', { agent: 'opencode' }, false],
  ['daytona', {}, false],
  ['daytona', { agent: 'claude', sandbox: 'bubblewrap' }, false],
  ['daytona', { agent: 'claude' }, true],
  ['bubblewrap', { agent: 'opencode', sandbox: 'daytona' }, true],
] as const)('by default in %s, %j is refused: %s', (sandbox, choice, isRefused) => {
  expect(agentMismatch({ sandbox }, choice)).toEqual(
    isRefused ? expect.stringContaining('not in the sandbox daytona') : undefined,
  );
});

test.each([
  [{ sandbox: 'daytona', repositories: [repository('api', { agent: 'claude' })] }, 'repositories'],
  [
    { repositories: [repository('api', { agent: 'opencode', sandbox: 'daytona' })] },
    'repositories',
  ],
  [
    { sandbox: 'daytona', organisation: { name: 'co-test', test: 'true', agent: 'claude' } },
    'organisation',
  ],
])('the policy %j does not load', (policy, section) => {
  const issues = codingPolicySchema.safeParse(policy).error?.issues;
  expect(issues?.map(({ path, message }) => [path[0], path.at(-1), message])).toEqual([
    [section, 'agent', expect.stringContaining('not in the sandbox daytona')],
  ]);
});

test.each([{ agent: 'codex' }, { model: '--help' }, { model: 'a b' }, { model: '' }])(
  '%j is refused',
  (choice) => {
    const { error } = codingPolicySchema.safeParse({ repositories: [repository('api', choice)] });
    expect(error?.issues).toMatchObject([{ path: ['repositories', 0, ...Object.keys(choice)] }]);
  },
);

test('each program is named once, whether by a repository or by the organisation', () => {
  const repositories = [
    { agent: 'opencode' },
    {},
    { agent: 'opencode' },
    { agent: 'built-in' },
  ] as const;
  expect(programsNamed({ repositories: [...repositories] })).toEqual(['opencode']);
  expect(programsNamed({ repositories: [], organisation: { agent: 'claude' } })).toEqual([
    'claude',
  ]);
});
