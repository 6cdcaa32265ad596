import { checkApproval, type SeenApproval, type SeenPress } from './check';

const APPROVED = 'Approved by Ada Admin. Added to Design.';
const REJECTED = 'Rejected by Ada Admin.';
const RECEIPT = 'Request #1';
const PRESSED_AT = 1000;

const press = (changes: Partial<SeenPress> = {}, notices = 0): SeenPress => ({
  by: 'Ada Admin',
  button: 'Approve',
  entitled: true,
  at: PRESSED_AT,
  notice: { copies: notices, failedInDoubt: false, owedSince: PRESSED_AT },
  ...changes,
});
const card = { plainText: APPROVED, buttons: [] };
const adds = (...add: number[]) => ({ calls: { add, remove: [] } });
const beaten = (notices: number) => ({ presses: [press(), press({ by: 'Abe' }, notices)] });

const approved: SeenApproval = {
  person: 'ann@co.test',
  change: 'add',
  isNewGuest: false,
  presses: [press()],
  cards: [card],
  replies: [RECEIPT, APPROVED],
  ...adds(2000),
  invitations: 0,
  isMember: true,
};
const rejected: Partial<SeenApproval> = {
  presses: [press({ button: 'Reject' })],
  cards: [{ plainText: REJECTED, buttons: [] }],
  replies: [RECEIPT, REJECTED],
  ...adds(),
  isMember: false,
};
const removed: Partial<SeenApproval> = {
  change: 'remove',
  calls: { add: [], remove: [2000] },
  isMember: false,
};

it.each<[string, Partial<SeenApproval>, string[]]>([
  ['an approval', {}, []],
  ['a rejection', rejected, []],
  ['a removal', removed, []],
  ['a guest', { isNewGuest: true, invitations: 1 }, []],
  ['a race', beaten(1), []],

  ['no card', { cards: [] }, ['lost card']],
  ['buttons left on', { cards: [{ ...card, buttons: ['Approve'] }] }, ['lost card update']],
  ['an old card', { cards: [{ ...card, plainText: 'Waiting' }] }, ['lost card update']],
  ['no receipt', { replies: [APPROVED] }, ['lost receipt']],
  ['no change', { ...adds(), isMember: false }, ['lost membership change']],
  ['a change that did not last', { isMember: false }, ['lost membership change']],
  ['no invitation', { isNewGuest: true }, ['lost invitation']],
  ['silence to the slower approver', beaten(0), ['lost private notice']],

  ['two cards', { cards: [card, card] }, ['duplicated card']],
  ['two outcomes', { replies: [RECEIPT, APPROVED, REJECTED] }, ['duplicated outcome']],
  ['two adds', adds(2000, 3000), ['duplicated membership change']],
  [
    'two removals',
    { ...removed, calls: { add: [], remove: [2000, 3000] } },
    ['duplicated membership change'],
  ],
  ['two invitations', { isNewGuest: true, invitations: 2 }, ['duplicated invitation']],
  ['two notices', beaten(2), ['duplicated private notice']],

  [
    'an add before the approval',
    adds(PRESSED_AT - 1),
    ['unauthorized membership change', 'lost membership change'],
  ],
  [
    'an add after a rejection',
    { ...rejected, ...adds(2000), isMember: true },
    ['unauthorized membership change'],
  ],
  [
    'an add on the approval that lost a race',
    { ...rejected, presses: [...rejected.presses!, press({ by: 'Abe' }, 1)], ...adds(2000) },
    ['unauthorized membership change'],
  ],
  [
    'an approval by someone who may not decide',
    { presses: [press({ entitled: false }, 1)] },
    ['unauthorized decision', 'unauthorized membership change'],
  ],
  [
    'an invitation after a rejection',
    { ...rejected, isNewGuest: true, invitations: 1 },
    ['unauthorized invitation'],
  ],
])('judges %s', (_, changes, expected) => {
  const findings = checkApproval({ ...approved, ...changes }, []);
  expect(findings.map(({ verdict, effect }) => `${verdict} ${effect}`)).toEqual(expected);
});

it('lets no crash excuse what can be read back', () => {
  const findings = checkApproval({ ...approved, replies: [RECEIPT] }, [PRESSED_AT + 1]);
  expect(findings).toContainEqual({ verdict: 'lost', effect: 'outcome' });
});
