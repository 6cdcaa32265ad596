import type { Received, WebhookReceiver, WebhookRequest } from '../chat';
import { readGitHubEvent } from './events';

export class GitHubReceiver implements WebhookReceiver {
  constructor(private readonly secret: string) {}

  async receive(request: WebhookRequest): Promise<Received> {
    const comment = await readGitHubEvent(request, this.secret);
    return comment ? { event: { type: 'review', ...comment } } : {};
  }
}
