import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { createTemporalClient, type Runtime, type Service } from '@rookery/runtime';
import { openStore } from '@rookery/store';
import { randomUUID } from 'node:crypto';
import { ApiModule } from './api.module';
import { ErrorFilter } from './error.filter';
import { Dispatcher } from './inbox/dispatcher';
import { Relay } from './inbox/relay';

const BODY_LIMIT_BYTES = 1 << 20;

export async function startApi(runtime: Runtime): Promise<Service> {
  const { settings, keyring, logger } = runtime;
  const store = await openStore(settings.DATABASE_URL, runtime);
  const temporal = createTemporalClient(settings, keyring);
  const relay = new Relay(store.inbox, new Dispatcher(temporal), logger);

  const app = await NestFactory.create<NestFastifyApplication>(
    ApiModule.using({ runtime, store, temporal, relay }),
    createHttpAdapter(),
    { bodyParser: false, logger: false, abortOnError: false },
  );
  app.useGlobalFilters(new ErrorFilter(runtime));
  await app.listen(settings.PORT, settings.HOST);
  relay.start();
  logger.info({ host: settings.HOST, port: settings.PORT }, 'API ready');

  return {
    async stop() {
      await app.close(); // Lets requests in flight finish.
      await relay.stop();
      await Promise.all([store.close(), temporal.connection.close()]);
    },
  };
}

function createHttpAdapter(): FastifyAdapter {
  const adapter = new FastifyAdapter({
    bodyLimit: BODY_LIMIT_BYTES,
    requestTimeout: 20_000,
    genReqId: () => randomUUID(),
  });
  const fastify = adapter.getInstance();
  // Signatures cover the raw bytes, and nothing is parsed before it is verified.
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) =>
    done(null, body),
  );
  fastify.addHook('onRequest', (_request, reply, done) => {
    reply.headers({ 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' });
    done();
  });
  return adapter;
}
