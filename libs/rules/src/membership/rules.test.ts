import fc from 'fast-check';
import { comparePeople } from '../identity';
import { admit, expiryOf, scheduleFor } from './admission';
import { refusalOf } from './authority';
import { advance, isOpen } from './progress';

const person = (id: string, more = {}) => ({
  platform: 'slack',
  id,
  name: id,
  email: `${id}@co.test`,
  ...more,
});
const [rita, ada, abe] = ['rita', 'ada', 'abe'].map((id) => person(id, { directoryId: id }));
const pending = {
  number: 1,
  change: 'add',
  team: { name: 'Ops' },
  origin: {},
  requester: rita,
  quorum: 1,
  state: 'pending',
  approvals: [],
  subject: { email: 'ann@co.test', directoryId: 'ann' },
};

test.each([
  [person('a'), person('a', { platform: 'teams', id: '29:a' }), 'same'],
  [person('a'), person('b', { platform: 'teams', aliases: ['a@co.test'] }), 'same'],
  [person('a', { directoryId: 'x' }), person('b', { directoryId: 'x' }), 'same'],
  [person('a', { email: undefined }), person('b'), 'different'],
  [person('a', { email: undefined }), person('b', { platform: 'teams' }), 'unknown'],
  [person('a'), person('b', { platform: 'teams' }), 'different'],
  [person('a'), person('b', { platform: 'teams', name: 'A' }), 'unknown'],
  [person('a'), person('b', { platform: 'teams', email: 'a@home.test' }), 'unknown'],
  [ada, { ...abe, platform: 'teams', name: ada.name }, 'different'],
])('comparing %j with %j gives %s', (a, b, verdict) => {
  expect([comparePeople(a, b), comparePeople(b, a)]).toEqual([verdict, verdict]);
});

describe('authority', () => {
  const approver = { approver: true, admin: false, allowSelfApproval: false };
  const nobody = { ...approver, approver: false };

  test('an approver who cannot be told apart from the requester may reject but not approve', () => {
    const hidden = person('x', { platform: 'teams', email: undefined });
    expect(refusalOf(pending, 'approve', hidden, approver)).toContain('cannot rule out');
    expect(refusalOf(pending, 'reject', hidden, approver)).toBeUndefined();
  });

  test('a second approval must provably be from a second person', () => {
    const once = { ...pending, approvals: [person('ada', { email: 'old-name@co.test' })] };
    const inConsole = (someone) => ({ ...someone, platform: 'console' });
    expect(refusalOf(once, 'approve', inConsole(ada), approver)).toContain(
      'approved request #1 already',
    );
    expect(refusalOf(once, 'approve', inConsole(abe), approver)).toBeUndefined();
  });

  test('an admin can retry, but is not thereby an approver', () => {
    expect(refusalOf(pending, 'retry', ada, { ...nobody, admin: true })).toBeUndefined();
    expect(refusalOf(pending, 'approve', ada, { ...nobody, admin: true })).toContain(
      'not an approver',
    );
  });

  test('a requester can withdraw a request, but not the end of its access', () => {
    expect(refusalOf(pending, 'cancel', rita, nobody)).toBeUndefined();
    expect(
      refusalOf({ ...pending, state: 'active', problem: 'x' }, 'cancel', rita, nobody),
    ).toContain('Only an approver');
  });
});

describe('admission', () => {
  const team = { name: 'Ops', autoApproveDomains: ['co.test'], refuseDomains: ['rival.test'] };

  test.each([
    [{}, 'approve'],
    [{ subject: { email: 'ann@eu.co.test', directoryId: 'ann' } }, 'ask'],
    [{ requester: { ...rita, guest: true } }, 'ask'],
    [{ origin: { responseOnly: true } }, 'ask'],
    [{ subject: { ...pending.subject, aliases: ['ann@rival.test'] } }, 'refuse'],
    [{ subject: { email: 'gil.@partner.test' } }, 'refuse'],
  ])('with %j the verdict is %s', (changes, verdict) => {
    expect(admit({ ...pending, ...changes }, team).verdict).toBe(verdict);
  });

  test('a request lapses when the access that it asks for would, with no milestone after that', () => {
    const rules = { expireAfter: 700, remindEvery: 100, escalation: { after: 400 } };
    const expiresAt = expiryOf({ createdAt: 0, limit: { until: 250 } }, rules);
    expect(scheduleFor({ createdAt: 0, expiresAt }, rules)).toMatchObject({
      remindAt: [100, 200],
      escalateAt: undefined,
      expireAt: 250,
    });
  });
});

test('in any order of steps, nothing is applied without a quorum and an outcome is final', () => {
  const steps = [ada, abe]
    .flatMap((by) =>
      ['approve', 'approve', 'reject', 'cancel', 'retry'].map((type) => ({ type, by })),
    )
    .concat(
      ['escalate', 'expire', 'apply', 'apply', 'end', 'block'].map((type) => ({
        type,
        changed: true,
        at: 0,
        problem: 'x',
      })),
    );
  let applied = 0;
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...steps), { maxLength: 10 }),
      fc.constantFrom(1, 2),
      (sequence, quorum) => {
        let request = { ...pending, quorum, limit: { forMs: 1 } };
        for (const step of sequence) {
          const next = advance(request, step);
          if (!isOpen(request.state)) expect(next).toBeUndefined();
          if (next) request = { ...request, problem: undefined, ...next };
          if (request.state !== 'active') continue;
          applied++;
          expect(new Set(request.approvals.map(({ id }) => id)).size).toBe(quorum);
        }
      },
    ),
    { seed: 3, numRuns: 2000 },
  );
  expect(applied).toBeGreaterThan(0);
});
