import fc from 'fast-check';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from './input-error';
import { loadPolicy, parsePolicy } from './policy-file';

const SOURCE = `admins: [ada@co.test]
membership:
  defaults:
    expireAfter: 3d
  teams:
    - name: Équipe
      groupId: c0000000-0000-4000-8000-00000000000a
      quorum: 2
`;
const parse = (source: string) => parsePolicy(source, 'rookery.yaml');

async function load(bytes: Buffer) {
  const folder = await mkdtemp(join(tmpdir(), 'rookery-test-'));
  await writeFile(join(folder, 'rookery.yaml'), bytes);
  return loadPolicy(join(folder, 'rookery.yaml')).finally(() => rm(folder, { recursive: true }));
}

test("a team's own rules beat the file's defaults, which beat the built-in ones", () => {
  expect(parse(SOURCE).membership?.teams).toMatchObject([
    {
      quorum: 2,
      expireAfter: 3 * 86_400_000,
      remindEvery: 86_400_000,
      allowSelfApproval: false,
      approvers: { owners: true },
    },
  ]);
});

test.each([
  ['a BOM and CRLF', Buffer.from(`\ufeff${SOURCE.replaceAll('\n', '\r\n')}`)],
  ['UTF-16LE', Buffer.from(`\ufeff${SOURCE}`, 'utf16le')],
  ['UTF-16BE with no BOM', Buffer.from(SOURCE, 'utf16le').swap16()],
  [
    'other case and spacing',
    Buffer.from(
      SOURCE.replace('ada@co.test', '" Ada@CO.test"').replace('3d', '72 Hours').replace('0a', '0A'),
    ),
  ],
])('%s reads like the clean file', async (_, bytes) => {
  expect(await load(bytes)).toEqual(parse(SOURCE));
});

test.each([
  ['quorum: 2', 'quorom: 2', 'line 8: membership.teams.0: Unrecognized key: "quorom"'],
  ['3d', '3', 'line 4: membership.defaults.expireAfter: expected a duration with a unit'],
  ['3d', '3 months', 'line 4: membership.defaults.expireAfter: expected a duration with a unit'],
  ['3d', '91d', 'must be between 1s and 90d'],
  ['quorum: 2', 'quorum: 2\n      quorum: 1', 'line 9: Map keys must be unique'],
  ['quorum: 2', 'approvers: {}', 'names nobody'],
  ['quorum: 2', 'quorum: 2\n      approvers: { people: [a@co.test] }', 'a quorum of 2 needs'],
  [
    'quorum: 2',
    'escalation: { after: 3d, to: { owners: true } }',
    'must be shorter than expireAfter',
  ],
  [
    'quorum: 2',
    '\n    - { name: ÉQUIPE, groupId: c0000000-0000-4000-8000-00000000000b }',
    'already belongs to Équipe',
  ],
])('"%s" changed to %j is refused with its cause', (from, to, problem) => {
  expect(() => parse(SOURCE.replace(from, to))).toThrow(problem);
});

test('a legacy code page, a huge file, deep nesting and an alias bomb are refused', async () => {
  await expect(load(Buffer.from(SOURCE, 'latin1'))).rejects.toThrow('neither UTF-8 nor UTF-16');
  await expect(load(Buffer.alloc(2 ** 20 + 1, '#'))).rejects.toThrow('larger than the limit');
  for (const opening of ['[', '{a: ', '- ', '? ']) {
    const nested = (depth: number) => () => parse(`# deep\n${opening.repeat(depth)}x`);
    expect(nested(200_000)).toThrow('line 2: nested more than 64 deep');
    expect(nested(64)).not.toThrow('nested more than');
  }
  const levels = Array.from(
    { length: 9 },
    (_, n) => `l${n + 1}: &l${n + 1} [${Array(9).fill(`*l${n}`)}]`,
  );
  expect(() => parse(['l0: &l0 x', ...levels].join('\n'))).toThrow('alias count');
});

test('any damage gives a policy or an input error, never a crash', () => {
  const damage = fc.tuple(fc.nat(SOURCE.length), fc.nat(10), fc.string({ maxLength: 5 }));
  fc.assert(
    fc.property(damage, ([at, length, text]) => {
      try {
        return (
          typeof parse(SOURCE.slice(0, at) + text + SOURCE.slice(at + length)).timezone === 'string'
        );
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { seed: 7, numRuns: 300 },
  );
});
