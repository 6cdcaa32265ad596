import { codingPolicySchema } from './coding-policy';
import { sandboxesUsed, warmCounts } from './sandbox-policy';

const parse = (...each: object[]) =>
  codingPolicySchema.safeParse({
    sandbox: 'daytona',
    repositories: each.map((more, n) => ({ name: `r${n}`, github: `a/r${n}`, test: 'x', ...more })),
  });

test.each([
  [{ sandbox: 'none', machine: { snapshot: 'node' } }, 'machine'],
  [{ allowHosts: ['mirror.test:81'] }, 'allowHosts'],
  [{ allowHosts: ['192.0.2.1'] }, 'allowHosts'],
  [{ allowHosts: ['localhost'] }, 'allowHosts'],
])('%j is refused, since the sandbox could not honour it', (settings, field) => {
  expect(parse(settings).error?.issues).toMatchObject([{ path: ['repositories', 0, field] }]);
});

test('repositories that share a snapshot share a pool', () => {
  const policy = parse(
    { machine: { snapshot: 'node', warm: 1 }, allowHosts: ['a.test', '*.b.test'] },
    { machine: { snapshot: 'node', warm: 2 } },
    { machine: { snapshot: 'node' } },
    { machine: { snapshot: 'go' } },
    { sandbox: 'none' },
  ).data!;
  expect([...warmCounts(policy)]).toEqual([
    ['node', 3],
    ['go', undefined],
  ]);
  expect(new Set(sandboxesUsed(policy))).toEqual(new Set(['daytona', 'none']));
});
