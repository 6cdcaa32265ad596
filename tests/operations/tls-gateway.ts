import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createSecureServer } from 'node:http2';
import { makeCertificate } from './certificates';

/** Stands before a real Temporal server, which has no TLS, and demands a client certificate and an API key. */
export async function startTlsGateway(folder: string, temporalAddress: string) {
  const own = makeCertificate(folder, 'gateway', 'DNS:temporal.test');
  const client = makeCertificate(folder, 'client', 'DNS:rookery.test');
  const apiKey = 'made-up-temporal-api-key';
  const sessions = new Set();
  const server = createSecureServer({
    cert: readFileSync(own.cert),
    key: readFileSync(own.key),
    ca: readFileSync(client.cert),
    requestCert: true,
  });

  server.on('session', (session) => {
    const upstream = connect(`http://${temporalAddress}`).on('error', () => session.destroy());
    sessions.add(session.on('close', () => upstream.destroy()));
    session.on('stream', (call, headers) => {
      call.on('error', () => undefined);
      if (headers.authorization !== `Bearer ${apiKey}` || upstream.closed || upstream.destroyed) {
        const refusal = { 'content-type': 'application/grpc', 'grpc-status': '16' };
        return call.respond(refusal, { endStream: true });
      }
      const forwarded = upstream
        .request({ ...headers, ':scheme': 'http' })
        .on('error', () => call.destroy());
      let trailers = {};
      call
        .on('close', () => forwarded.close())
        .on('wantTrailers', () => call.sendTrailers(trailers));
      forwarded.on('trailers', (received) => (trailers = received));
      forwarded.on('response', (response) => {
        if (call.destroyed) return;
        if (response['grpc-status']) return call.respond(response, { endStream: true });
        call.respond(response, { waitForTrailers: true });
        forwarded.pipe(call);
      });
      call.pipe(forwarded);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    environment: {
      TEMPORAL_ADDRESS: `127.0.0.1:${server.address().port}`,
      TEMPORAL_API_KEY: apiKey,
      TEMPORAL_TLS_SERVER_NAME: 'temporal.test',
      TEMPORAL_TLS_SERVER_CA_CERT_PATH: own.cert,
      TEMPORAL_TLS_CLIENT_CERT_PATH: client.cert,
      TEMPORAL_TLS_CLIENT_KEY_PATH: client.key,
    },
    async stop() {
      for (const session of sessions) session.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
