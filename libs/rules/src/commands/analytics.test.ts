import fc from 'fast-check';
import { readCommand } from './read-command';

const read = (text: string) =>
  readCommand(
    { platform: 'slack', text: `<@UBOT> ${text}`, botId: 'UBOT' },
    { now: 0, timezone: 'UTC', teams: [] },
  );

test.each([
  ['analytics', { verb: 'about' }],
  ['Which channels do you read?', { verb: 'about' }],
  ['which channels are read and what is kept?', { verb: 'about' }],
  ['What do you keep about me?', { verb: 'about' }],
  ['analytics terms', { verb: 'terms' }],
  ['Analytics  accept the terms.', { verb: 'accept' }],
  ['please disable analytics here', { verb: 'disable' }],
  ['analytics mail off', { verb: 'mail', wanted: false }],
  ['analytics email on', { verb: 'mail', wanted: true }],
  ['analytics enable', { verb: 'enable', team: '', mode: 'aggregate' }],
  ['analytics enable detailed', { verb: 'enable', team: '', mode: 'detailed' }],
  ['analytics enable Data Science', { verb: 'enable', team: 'data science', mode: 'aggregate' }],
  ['Enable analytics for Ops in detailed mode', { verb: 'enable', team: 'ops', mode: 'detailed' }],
  // Names no team that exists, so Rookery asks.
  ['analytics enable Ops, not detailed', { verb: 'enable', team: 'ops, not', mode: 'detailed' }],
])('%s', (text, order) => {
  expect(read(text)).toEqual({ intent: 'analytics', order });
});

test.each([
  'fix the analytics page in web',
  'analytics is broken, fix it',
  'enable analytics tracking in the web repo',
  "don't enable analytics",
  'add ann@co.test to analytics',
])('"%s" is no order about analytics', (text) => {
  expect(read(text).intent).not.toBe('analytics');
});

test('detailed mode is chosen only by its name', () => {
  fc.assert(
    fc.property(fc.string(), (words) => {
      const { order } = read(`analytics enable ${words}`);
      expect(order?.mode === 'detailed' && !/detailed/i.test(words)).toBe(false);
    }),
    { seed: 5 },
  );
});
