import { readSmtpUrl } from './server';

test.each([
  ['smtp://mail.co.test', { port: 587, secure: false, requireTLS: true, ignoreTLS: false }],
  ['smtp://127.0.0.1.co.test:25', { port: 25, requireTLS: true, ignoreTLS: false }],
  ['smtps://mail.co.test', { port: 465, secure: true }],
  ['smtp://[::1]:25', { host: '::1', requireTLS: false }],
])('%s goes without TLS only on loopback', (url, options) => {
  expect(readSmtpUrl(url)).toMatchObject({ options, login: undefined });
});

test('the user and the password are percent-decoded', () => {
  const { login } = readSmtpUrl('smtp://bot%40co.test:made%2Fup@mail.co.test');
  expect(login).toEqual({ user: 'bot@co.test', pass: 'made/up' });
});
