import { isIP } from 'node:net';
import { AllowList, parseAuthority, Refusal } from './allow-list';

// Nothing here opens a connection or asks a real resolver.
const OUTSIDE = '203.0.113.7';

async function decide(entry: string, authority: string, addresses = [OUTSIDE]) {
  let lookedUp = false;
  const list = new AllowList([entry], async () => {
    lookedUp = true;
    return addresses.map((address) => ({ address, family: isIP(address) }));
  });
  const { host, port = 443 } = parseAuthority(authority)!;
  const allowed = await list.addressesFor({ host, port }).then(
    () => true,
    (error: unknown) => (error instanceof Refusal ? false : Promise.reject(error)),
  );
  return { allowed, lookedUp };
}

test.each([
  ['a.test', 'a.test:443', true],
  ['a.test', 'a.test:80', true],
  ['A.test', 'a.TEST.:443', true],
  ['a.test', 'a.test:22', false],
  ['a.test', 'b.a.test', false],
  ['a.test', 'a.test.b.test', false],
  ['*.a.test', 'c.b.a.test', true],
  ['*.a.test', 'a.test', false],
  ['*.a.test', 'bad-a.test', false],
  ['a.test:8443', 'a.test:8443', true],
  ['a.test:8443', 'a.test:443', false],
])('with %s listed, %s is allowed and looked up: %s', async (entry, authority, expected) => {
  expect(await decide(entry, authority)).toEqual({ allowed: expected, lookedUp: expected });
});

test.each([
  ...['127.0.0.2', '0.0.0.0', '10.1.2.3', '172.31.0.9', '192.168.7.7', '169.254.7.7', '100.64.0.9'],
  ...['::1', '::', '::ffff:127.0.0.1', '::ffff:a01:203', 'fe80::7', 'fd12::7'],
])('a name that resolves to %s needs its exact host and port listed', async (address) => {
  const allowedBy = async (entry: string) =>
    (await decide(entry, 'b.a.test:443', [OUTSIDE, address])).allowed;
  expect(await allowedBy('b.a.test')).toBe(false);
  expect(await allowedBy('*.a.test:443')).toBe(false);
  expect(await allowedBy('b.a.test:443')).toBe(true);
});

test('a public IPv6 address needs no port', async () => {
  expect(await decide('a.test', 'a.test', ['2001:db8::7'])).toMatchObject({ allowed: true });
});

test.each([
  ['127.0.0.1', '127.0.0.1:80', false],
  ['127.0.0.1', '0x7f.1:80', false],
  ['[::1]', '[::1]:80', false],
  ['[::1]:80', '[0::1]:80', true],
])('with %s listed, the address %s is allowed: %s', async (entry, authority, allowed) => {
  expect(await decide(entry, authority)).toEqual({ allowed, lookedUp: false });
});

test.each(['', '*', 'a.*.test', 'https://a.test', 'a.test/path', 'me@a.test', 'a.test:0'])(
  'the entry "%s" is an error',
  (entry) => expect(() => new AllowList([entry])).toThrow('must have the form'),
);
