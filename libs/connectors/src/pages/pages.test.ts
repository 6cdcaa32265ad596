import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fetchPage } from '.';

const servers: Server[] = [];
afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

async function serve(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { host, url: `http://${host}/` };
}
const page = (body: string | Buffer, type = 'text/html') =>
  serve((_, response) => response.writeHead(200, { 'content-type': type }).end(body));

test.each([
  ['<h1>Caf&eacute;</h1><script>x()</script><p>Open', 'text/html', 'Café\n\nOpen'],
  [Buffer.from('Café\r\n<b>', 'latin1'), 'text/plain; charset=iso-8859-1', 'Café\n<b>'],
  [Buffer.from('\ufeffCafé', 'utf16le'), 'text/markdown', 'Café'],
])('reads %j as text', async (body, type, text) => {
  const { host, url } = await page(body, type);
  expect(await fetchPage(url, [host])).toBe(text);
});

test('a host that is not allowed is never reached, even by a redirect', async () => {
  let visits = 0;
  const other = await serve((_, response) => {
    visits++;
    response.writeHead(200, { 'content-type': 'text/plain' }).end('There');
  });
  const { host, url } = await serve((_, response) =>
    response.writeHead(302, { location: other.url }).end(),
  );
  for (const address of [other.url, url])
    await expect(fetchPage(address, [host])).rejects.toThrow(
      `${other.host} is not an allowed host`,
    );
  expect(visits).toBe(0);
  expect(await fetchPage(url, [host, other.host])).toBe('There');
});

test.each<[string, RequestListener]>([
  [
    'redirects more than 5 times',
    (_, response) => response.writeHead(302, { location: '/' }).end(),
  ],
  ['Give an http', (_, response) => response.writeHead(302, { location: 'data:,a' }).end()],
  ['answered 404', (_, response) => response.writeHead(404).end()],
  ['not text', (_, response) => response.writeHead(200, { 'content-type': 'image/png' }).end()],
  [
    'larger than 1 MB',
    (_, response) =>
      response.writeHead(200, { 'content-type': 'text/plain' }).write(Buffer.alloc(2 ** 21)),
  ],
])('says "%s"', async (reason, listener) => {
  const { host, url } = await serve(listener);
  await expect(fetchPage(url, [host])).rejects.toThrow(reason);
});

test('a page that never ends is given up on', async () => {
  const { host, url } = await serve((_, response) =>
    response.writeHead(200, { 'content-type': 'text/plain' }).write('a'),
  );
  await expect(fetchPage(url, [host], 200)).rejects.toThrow('took over 0.2 s');
});
