import { Controller, HttpCode, Inject, Post, Req } from '@nestjs/common';
import type { WebhookRequest } from '@rookery/connectors/chat';
import { isOutgoingWebhook } from '@rookery/connectors/teams';
import type { FastifyRequest } from 'fastify';
import { Public } from '../rest';
import { Receivers } from './receivers';
import { WebhooksService } from './webhooks.service';

/** Each receiver checks its sender's signature. A limit here would lose events. */
@Public({ limited: false })
@Controller('api')
export class WebhooksController {
  constructor(
    @Inject(WebhooksService) private readonly webhooks: WebhooksService,
    @Inject(Receivers) private readonly receivers: Receivers,
  ) {}

  @Post('messages')
  @HttpCode(200)
  async teams(@Req() http: FastifyRequest): Promise<object | undefined> {
    const request = asWebhook(http);
    if (isOutgoingWebhook(request))
      return this.webhooks.takeAndReply(this.receivers.teamsOutgoingWebhook, request);
    return (await this.webhooks.take(this.receivers.teamsBot, request)).response;
  }

  @Post('github/events')
  @HttpCode(200)
  async github(@Req() http: FastifyRequest): Promise<void> {
    await this.webhooks.take(this.receivers.github, asWebhook(http));
  }

  @Post('slack/events')
  @HttpCode(200)
  async slackEvents(@Req() http: FastifyRequest): Promise<object | undefined> {
    return (await this.webhooks.take(this.receivers.slackEvents, asWebhook(http))).response;
  }

  @Post('slack/interactions')
  @HttpCode(200)
  async slackInteractions(@Req() http: FastifyRequest): Promise<object | undefined> {
    return (await this.webhooks.take(this.receivers.slackInteractions, asWebhook(http))).response;
  }
}

export function asWebhook({ headers, body }: FastifyRequest): WebhookRequest {
  return { headers, body: Buffer.isBuffer(body) ? body : Buffer.alloc(0) };
}
