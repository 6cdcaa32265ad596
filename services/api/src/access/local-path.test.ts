import { localPath } from './local-path';

test('a path on this site is kept', () => {
  expect(localPath('/requests/7?state=pending#top')).toBe('/requests/7?state=pending#top');
});

test.each([
  null,
  'requests',
  'https://elsewhere.test/',
  '//elsewhere.test',
  '/\\elsewhere.test',
  '/\t/elsewhere.test',
  '/.//elsewhere.test',
  '/a/..//elsewhere.test',
  'javascript:alert(1)',
  `/${'a'.repeat(5000)}`,
])('another address leads to the front page (%#)', (next) => {
  expect(localPath(next)).toBe('/');
});
