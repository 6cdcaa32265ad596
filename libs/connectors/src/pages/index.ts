import { messageOf } from '@rookery/runtime';
import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { ConnectorError } from '../errors';
import { AllowList, parseAuthority } from '../sandbox/network/allow-list';
import { readableText } from './readable-text';

const MAX_BYTES = 2 ** 20;
const MAX_REDIRECTS = 5;
const DEADLINE_MS = 10_000;
const TEXT_TYPES = /^(text\/[\w.+-]+|application\/(json|xml|xhtml\+xml))\s*(;|$)/i;

/** The text of a web page. Every host on the way to it must be allowed. It is tried only once. */
export async function fetchPage(
  address: string,
  allowedHosts: string[],
  deadlineMs = DEADLINE_MS,
): Promise<string> {
  const signal = AbortSignal.timeout(deadlineMs);
  try {
    const allowList = new AllowList(allowedHosts);
    let url = URL.parse(address);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await get(url, allowList, signal);
      try {
        const { statusCode = 0, headers } = response;
        if (statusCode < 300 || statusCode > 399 || !headers.location) return await read(response);
        url = URL.parse(headers.location, url?.href);
      } finally {
        response.destroy();
      }
    }
    throw new Error(`It redirects more than ${MAX_REDIRECTS} times.`);
  } catch (error) {
    const reason = signal.aborted ? `It took over ${deadlineMs / 1000} s.` : messageOf(error);
    throw new ConnectorError('permanent', `The page was not fetched. ${reason}`);
  }
}

async function get(
  url: URL | null,
  allowList: AllowList,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const authority = url && parseAuthority(url.host);
  if (!authority || !/^https?:$/.test(url.protocol) || url.username || url.password)
    throw new Error('Give an http:// or https:// address, with no user name or password.');
  const [client, defaultPort] = url.protocol === 'https:' ? [https, 443] : [http, 80];
  const addresses = await allowList.addressesFor({ port: defaultPort, ...authority });
  const request = client.get(url, {
    signal,
    agent: false,
    headers: { accept: 'text/html, text/*', 'user-agent': 'Rookery' },
    // The name is not looked up again: its next answer may differ.
    lookup: (_host, { all }, answer) =>
      all
        ? process.nextTick(answer, null, addresses)
        : process.nextTick(answer, null, addresses[0]?.address, addresses[0]?.family),
  });
  request.on('error', () => undefined); // After the response has begun, its stream reports it.
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  return response;
}

async function read(response: IncomingMessage): Promise<string> {
  const { 'content-type': type = '', 'content-encoding': packing = 'identity' } = response.headers;
  if (response.statusCode !== 200) throw new Error(`Its server answered ${response.statusCode}.`);
  if (!TEXT_TYPES.test(type) || packing !== 'identity') throw new Error('It is not text.');
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MAX_BYTES) throw new Error('It is larger than 1 MB.');
    chunks.push(chunk);
  }
  return readableText(Buffer.concat(chunks), type);
}
