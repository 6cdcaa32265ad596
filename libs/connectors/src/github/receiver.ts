import type { Received, WebhookReceiver, WebhookRequest } from '../chat';
import { readGitHubEvent } from './events';

export class GitHubReceiver implements WebhookReceiver {
  constructor(private readonly secret: string) {}

  async receive(request: WebhookRequest): Promise<Received> {
    const read = await readGitHubEvent(request, this.secret);
    if (!read) return {};
    return { event: 'change' in read ? read : { type: 'review', ...read } };
  }
}
