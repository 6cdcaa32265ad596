import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterTest, scratchFolder, startServer } from '../test-support/fixture';
import { AllowList } from './allow-list';
import { FilteringProxy } from './proxy';

/** Every name resolves to loopback. Returns a function that sends raw bytes and reads the answer. */
async function startProxy(entries: string[]) {
  const socketPath = join(scratchFolder(), 's');
  const proxy = new FilteringProxy(
    new AllowList(entries, async () => [{ address: '127.0.0.1', family: 4 }]),
  );
  await proxy.serveHttp(socketPath);
  afterTest(() => proxy.close());

  return async (request: string) => {
    const client = connect(socketPath).setEncoding('utf8');
    client.write(request);
    return (await client.toArray()).join('');
  };
}

const get = (target: string) => `GET ${target} HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n`;
const tunnel = (authority: string) => `CONNECT ${authority} HTTP/1.1\r\n\r\n${get('/')}`;

test('relays a request under the name that was checked', async () => {
  const { port, requests } = await startServer();
  const host = `a.test:${port}`;
  const send = await startProxy([host]);

  const headers = 'Host: other.test\r\nContent-Length: 4\r\nConnection: close';
  const answer = await send(`POST http://${host}/a?b HTTP/1.1\r\n${headers}\r\n\r\nbody`);
  expect(answer).toMatch(/^HTTP\/1.1 200[^]*hello/);
  expect(requests).toEqual([{ url: '/a?b', host, body: 'body' }]);
});

test('tunnels to a listed host, with the bytes that came early', async () => {
  const { port } = await startServer();
  const send = await startProxy([`a.test:${port}`]);
  expect(await send(tunnel(`a.test:${port}`))).toMatch(/^HTTP\/1.1 200 Connection[^]*hello/);
});

test('says why it refuses, and the server sees nothing', async () => {
  const { port, requests } = await startServer();
  const send = await startProxy([`*.a.test:${port}`]);

  expect(await send(get(`http://b.test:${port}/`))).toMatch(/403[^]*not an allowed host/);
  expect(await send(tunnel(`b.test:${port}`))).toMatch(/403[^]*not an allowed host/);
  expect(await send(get(`http://b.a.test:${port}/`))).toMatch(/403[^]*private address/);
  expect(await send(tunnel(`b.a.test:${port}`))).toMatch(/403[^]*private address/);
  expect(await send(get('/'))).toMatch(/403[^]*http:\/\/ URL/);
  expect(await send('nonsense\r\n\r\n')).toMatch(/^HTTP\/1.1 400/);
  expect(requests).toEqual([]);
});

test.each([
  ['hangs up', ''],
  ['answers with nonsense', 'nonsense\r\n\r\n'],
  ['answers with an impossible status', 'HTTP/1.1 000 No\r\n\r\n'],
])('answers 502 when the server %s', async (_case, reply) => {
  const server = createServer((socket) => socket.once('data', () => socket.end(reply)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => server.close());
  const host = `a.test:${(server.address() as AddressInfo).port}`;

  const send = await startProxy([host]);
  expect(await send(get(`http://${host}/`))).toMatch(/^HTTP\/1.1 502/);
});
