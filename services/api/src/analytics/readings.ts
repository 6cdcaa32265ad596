import {
  type LiveMessage,
  LiveTracker,
  placeAll,
  rekey,
  type TeamRules,
  withSweepTime,
} from '@rookery/rules/analytics';
import type { ChannelActivity, ObservedTraits, ReadChannel } from '@rookery/schemas';
import type { ChannelWrite, ChannelWriter, Pseudonyms } from '@rookery/store';
import { Disguise } from './disguise';

/** An activity that has passed the gate. Only a person's post has traits. */
export interface Reading {
  activity: ChannelActivity;
  channel: ReadChannel;
  rules: TeamRules;
  traits: ObservedTraits | undefined;
}

/** How to store some readings of one channel. */
export function writeReadings(
  readings: Reading[],
  pseudonyms: Pseudonyms,
): [ReadChannel, ChannelWrite] {
  const [{ channel, rules }] = readings as [Reading];
  const disguise = new Disguise(pseudonyms, channel);
  const messages = readings.flatMap(({ activity, traits }) =>
    activity.type === 'post' && traits ? [disguise.of(activity, traits)] : [],
  );

  async function write(writer: ChannelWriter): Promise<void> {
    if (messages.length > 0)
      await track(writer, messages, disguise.renewed, rules, pseudonyms.keyDay);
    if (channel.mode === 'aggregate') return;
    const activities = readings.map(({ activity }) => activity);
    const posts = activities.filter((activity) => activity.type === 'post');
    await writer.keepPosts(
      posts.map((post) => ({ ...post, thread: post.place.thread ?? post.replyTo })),
    );
    for (const change of activities) if (change.type !== 'post') await writer.keepChange(change);
  }
  return [channel, write];
}

async function track(
  writer: ChannelWriter,
  messages: LiveMessage[],
  renewed: ReadonlyMap<string, string>,
  rules: TeamRules,
  keyDay: string,
): Promise<void> {
  const { state, placed } = placeAll(rekey(await writer.takeChannelState(), renewed), messages);
  const threads = await writer.takeThreads([
    ...placed.map(({ thread }) => thread),
    ...renewed.keys(),
  ]);
  const tracker = new LiveTracker(rekey(threads, renewed), rules);
  for (const message of placed) tracker.observe(message);
  // Begun together, these are one statement.
  await Promise.all([
    writer.put(tracker.threads(), withSweepTime(state), keyDay),
    writer.add(tracker.findings(), keyDay),
  ]);
}
