export interface LinkableMessage {
  id: string;
  author: string;
  authorName?: string;
  mentions?: string[];
  time: number;
  text: string;
  threadRoot?: string;
}

export class ReplyLinker {
  private readonly recent: LinkableMessage[] = [];

  link(message: LinkableMessage): string | null {
    const parent = this.recent.findLast(
      ({ author, time }) => author !== message.author && message.time - time < 600_000,
    );
    if (this.recent.push(message) > 50) this.recent.shift();
    return message.threadRoot ?? parent?.id ?? null;
  }
}
