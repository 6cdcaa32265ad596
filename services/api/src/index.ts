import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { createTemporalClient, type Runtime, type Service } from '@rookery/runtime';
import { openStore } from '@rookery/store';
import { RateLimits } from './access/rate-limits';
import { ApiModule } from './api.module';
import { ErrorFilter } from './error.filter';
import { apiMetrics } from './health/api-metrics';
import { Listeners } from './health/listeners';
import { createHttpAdapter } from './http-adapter';
import { Dispatcher } from './inbox/dispatcher';
import { Relay } from './inbox/relay';
import { ChangeFeed } from './operations/change-feed';
import { listenToDiscord } from './webhooks/discord-gateway';
import { Receivers } from './webhooks/receivers';
import { listenToSlack } from './webhooks/slack-socket';
import { WebhooksService } from './webhooks/webhooks.service';

export async function startApi(runtime: Runtime): Promise<Service> {
  const { settings, keyring, logger } = runtime;
  const store = await openStore(settings.DATABASE_URL, runtime);
  const temporal = createTemporalClient(settings, keyring);
  const dispatcher = new Dispatcher(temporal, store.membershipRequests, runtime.policy.membership);
  const relay = new Relay(store.inbox, dispatcher, logger);

  const adapter = await createHttpAdapter(runtime);
  const limits = new RateLimits(adapter.getInstance(), settings.ROOKERY_RATE_LIMIT);
  const changes = new ChangeFeed(store, logger);

  const app = await NestFactory.create<NestFastifyApplication>(
    ApiModule.using({ runtime, store, temporal, relay, limits, changes }),
    adapter,
    { bodyParser: false, logger: false, abortOnError: false },
  );
  app.useGlobalFilters(new ErrorFilter(runtime));
  await app.listen(settings.PORT, settings.HOST);
  relay.start();
  const listeners = app.get(Listeners);
  listeners.add('slack', listenToSlack(runtime, app.get(Receivers), app.get(WebhooksService)));
  listeners.add('discord', listenToDiscord(runtime, store, relay));
  logger.info({ host: settings.HOST, port: settings.PORT }, 'API ready');

  return {
    isReady: () => store.isReachable(),
    scrape: () => apiMetrics(store, runtime.policy, listeners),
    async stop() {
      changes.close();
      await listeners.stop();
      await app.close(); // Lets requests in flight finish.
      await relay.stop();
      await Promise.all([store.close(), temporal.connection.close()]);
    },
  };
}
