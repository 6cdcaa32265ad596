import { fieldsOf } from './fields';
import { firstLine, labelOf, periodText, relativeText } from './format';
import { revealControls, webAddress } from './safe';

test.each([
  'javascript:alert(1)',
  ' JavaScript:alert(1)',
  'java\nscript:alert(1)',
  'data:text/html,<b>',
  'file:///tmp/repo',
  '//co.test/path',
  '/auth/login',
  '',
  null,
])('%j is no link', (address) => expect(webAddress(address)).toBeUndefined());

test.each(['https://co.test/pull/1', 'http://127.0.0.1:8233/x?y=1'])('%s is a link', (address) =>
  expect(webAddress(address)).toBe(address),
);

test('characters that reorder text are shown, and right-to-left letters are left alone', () => {
  expect(revealControls('ann\u202etset.oc@\u2066')).toBe('ann[U+202E]tset.oc@[U+2066]');
  expect(revealControls('שרה לוי')).toBe('שרה לוי');
});

test.each([
  ['2026-03-10T11:59:30Z', 'just now'],
  ['2026-03-10T11:00:01Z', '59 minutes ago'],
  ['2026-03-10T15:30:00Z', 'in 3 hours'],
  ['2026-03-24T11:58:00Z', 'in 14 days'],
  ['2026-01-15T12:00:00Z', expect.stringMatching(/^on 1[56] Jan 2026$/)],
])('%s is told from noon on 10 March', (at, text) =>
  expect(relativeText(at, Date.parse('2026-03-10T12:00:00Z'))).toEqual(text),
);

test('a period is one day or two', () => {
  expect(periodText({ from: '2026-03-02', to: '2026-03-02' })).toBe('2 Mar');
  expect(periodText({ from: '2026-03-02', to: '2026-03-08' })).toBe('2 Mar to 8 Mar');
});

test('a first line is cut without leaving half a character', () => {
  expect(firstLine('\n fix it\nplease')).toBe('fix it');
  expect(firstLine('ab😀c', 3).isWellFormed()).toBe(true);
});

test('names and nested data become labelled values', () => {
  expect(labelOf('channel-enabled')).toBe('Channel enabled');
  expect(fieldsOf({ team: { groupId: 'g' }, to: ['a'], changed: false, n: 0, note: null })).toEqual(
    [
      ['Team group id', 'g'],
      ['To 1', 'a'],
      ['Changed', 'no'],
      ['N', '0'],
    ],
  );
});
