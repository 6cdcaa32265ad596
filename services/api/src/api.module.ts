import { type DynamicModule, Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import type { Runtime } from '@rookery/runtime';
import type { Store } from '@rookery/store';
import type { Client } from '@temporalio/client';
import { AccessController } from './access/access.controller';
import { AccessGuard } from './access/access.guard';
import { Leavers } from './access/leavers';
import { OidcSignIn } from './access/oidc-sign-in';
import { RateLimits } from './access/rate-limits';
import { Sessions } from './access/sessions';
import { SignInController } from './access/sign-in.controller';
import { AnalyticsGate } from './analytics/gate';
import { AuditController } from './audit/audit.controller';
import { BoardController } from './backlog/board.controller';
import { BacklogDirectionsController } from './backlog/directions.controller';
import { CodecController } from './codec/codec.controller';
import { GovernanceController } from './analytics/governance.controller';
import { ScoresController } from './analytics/scores.controller';
import { ConsoleController } from './console/console.controller';
import { FleetController } from './fleet/fleet.controller';
import { HealthController } from './health/health.controller';
import { Listeners } from './health/listeners';
import { Relay } from './inbox/relay';
import { JourneysController } from './journeys/journeys.controller';
import { LinkingController } from './linking/linking.controller';
import { LinkingService } from './linking/linking.service';
import { OpenApiController } from './openapi/openapi.controller';
import { ChangeFeed } from './operations/change-feed';
import { EffectRetries } from './operations/effect-retries';
import { OperationsController } from './operations/operations.controller';
import { Orders } from './orders/orders.service';
import { OverviewController } from './overview/overview.controller';
import { Standings } from './overview/standings';
import { PlanRunsController } from './plans/plan-runs.controller';
import { RequestsController } from './requests/requests.controller';
import { TasksController } from './tasks/tasks.controller';
import { RUNTIME, STORE, TEMPORAL } from './tokens';
import { Receivers } from './webhooks/receivers';
import { TelegramController } from './webhooks/telegram.controller';
import { WebhooksController } from './webhooks/webhooks.controller';
import { WebhooksService } from './webhooks/webhooks.service';

@Module({
  controllers: [
    WebhooksController,
    TelegramController,
    OverviewController,
    RequestsController,
    TasksController,
    PlanRunsController,
    FleetController,
    BoardController,
    BacklogDirectionsController,
    ScoresController,
    GovernanceController,
    JourneysController,
    LinkingController,
    HealthController,
    SignInController,
    AccessController,
    AuditController,
    OperationsController,
    OpenApiController,
    CodecController,
    ConsoleController,
  ],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    Sessions,
    Leavers,
    Listeners,
    OidcSignIn,
    EffectRetries,
    WebhooksService,
    LinkingService,
    Orders,
    Standings,
  ],
})
export class ApiModule {
  static using(parts: {
    runtime: Runtime;
    store: Store;
    temporal: Client;
    relay: Relay;
    limits: RateLimits;
    changes: ChangeFeed;
  }): DynamicModule {
    return {
      module: ApiModule,
      providers: [
        { provide: RUNTIME, useValue: parts.runtime },
        { provide: STORE, useValue: parts.store },
        { provide: TEMPORAL, useValue: parts.temporal },
        { provide: Relay, useValue: parts.relay },
        { provide: RateLimits, useValue: parts.limits },
        { provide: ChangeFeed, useValue: parts.changes },
        {
          provide: AnalyticsGate,
          useValue: new AnalyticsGate(parts.runtime, parts.store.analytics),
        },
        { provide: Receivers, useValue: new Receivers(parts.runtime) },
      ],
    };
  }
}
