import { type DynamicModule, Module } from '@nestjs/common';
import type { Runtime } from '@rookery/runtime';
import type { Store } from '@rookery/store';
import type { Client } from '@temporalio/client';
import { AnalyticsGate } from './analytics/gate';
import { HealthController } from './health/health.controller';
import { Relay } from './inbox/relay';
import { LinkingController } from './linking/linking.controller';
import { LinkingService } from './linking/linking.service';
import { RUNTIME, STORE, TEMPORAL } from './tokens';
import { Receivers } from './webhooks/receivers';
import { WebhooksController } from './webhooks/webhooks.controller';
import { WebhooksService } from './webhooks/webhooks.service';

@Module({
  controllers: [WebhooksController, LinkingController, HealthController],
  providers: [WebhooksService, LinkingService],
})
export class ApiModule {
  static using(parts: {
    runtime: Runtime;
    store: Store;
    temporal: Client;
    relay: Relay;
  }): DynamicModule {
    return {
      module: ApiModule,
      providers: [
        { provide: RUNTIME, useValue: parts.runtime },
        { provide: STORE, useValue: parts.store },
        { provide: TEMPORAL, useValue: parts.temporal },
        { provide: Relay, useValue: parts.relay },
        {
          provide: AnalyticsGate,
          useValue: new AnalyticsGate(parts.runtime, parts.store.analytics),
        },
        { provide: Receivers, useValue: new Receivers(parts.runtime) },
      ],
    };
  }
}
