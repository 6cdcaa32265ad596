import { threadKey } from '@rookery/connectors/chat';
import { DiscordListener } from '@rookery/connectors/discord';
import type { Runtime } from '@rookery/runtime';
import type { Mention } from '@rookery/schemas';
import type { Store } from '@rookery/store';
import type { Relay } from '../inbox/relay';

/** Every API process listens. The inbox keeps one copy of each message, so one answer is given. */
export function listenToDiscord(
  { settings: { discord }, policy, logger }: Runtime,
  { catchUpMarks, codingTasks }: Store,
  relay: Relay,
): DiscordListener | undefined {
  if (!discord) return undefined;
  const source = `discord ${discord.DISCORD_GUILD_ID}`;

  /** History also brings up what a thread said before it had a task. */
  async function isAboutTask({ place, at }: Mention): Promise<boolean> {
    const task = policy.coding && (await codingTasks.latestInThread(threadKey(place)));
    return task !== undefined && task.createdAt <= at;
  }

  return new DiscordListener(
    discord,
    {
      async take(mention) {
        if (!mention.overheard || (await isAboutTask(mention))) await relay.accept(mention);
      },
      caughtUpTo: () => catchUpMarks.read(source),
      advanceTo: (time) => catchUpMarks.advance(source, time),
    },
    logger,
  );
}
