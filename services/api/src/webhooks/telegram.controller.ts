import { Controller, HttpCode, Inject, Post, Req } from '@nestjs/common';
import { TelegramApi, TelegramReceiver } from '@rookery/connectors/telegram';
import type { Runtime } from '@rookery/runtime';
import type { Store } from '@rookery/store';
import type { FastifyRequest } from 'fastify';
import { Public } from '../rest';
import { RUNTIME, STORE } from '../tokens';
import { asWebhook } from './webhooks.controller';
import { WebhooksService } from './webhooks.service';

/** The receiver checks the secret token. A limit here would lose updates. */
@Public({ limited: false })
@Controller('webhook')
export class TelegramController {
  readonly #receiver: TelegramReceiver | undefined;

  constructor(
    @Inject(RUNTIME) { settings: { telegram } }: Runtime,
    @Inject(STORE) private readonly store: Store,
    @Inject(WebhooksService) private readonly webhooks: WebhooksService,
  ) {
    this.#receiver =
      telegram && new TelegramReceiver(new TelegramApi(telegram), telegram.TELEGRAM_WEBHOOK_SECRET);
  }

  @Post('telegram')
  @HttpCode(200)
  async update(@Req() http: FastifyRequest): Promise<object | undefined> {
    const { move, response } = await this.webhooks.take(this.#receiver, asWebhook(http));
    if (move) await this.store.analytics.moves.apply(move);
    return response;
  }
}
