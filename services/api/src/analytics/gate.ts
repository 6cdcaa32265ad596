import {
  type LiveMessage,
  LiveTracker,
  placeAll,
  rekey,
  type TeamRules,
  teamRules,
  withSweepTime,
} from '@rookery/rules/analytics';
import type { Runtime } from '@rookery/runtime';
import type { ChannelActivity } from '@rookery/schemas';
import type { AnalyticsStore, ChannelWriter } from '@rookery/store';
import { Batches } from './batches';
import { Classifier } from './classifier';
import { Disguise } from './disguise';

/**
 * Where a channel's messages end. Those of a channel that is off are dropped unread; the rest are
 * classified in memory, here, and reach no inbox, workflow or log.
 */
export class AnalyticsGate {
  readonly #batches = new Batches<ChannelActivity>((activities) => this.#take(activities));
  readonly #rules: Map<string, TeamRules>;
  readonly #classifier: Classifier;

  constructor(
    runtime: Runtime,
    private readonly store: AnalyticsStore,
  ) {
    const teams = runtime.policy.analytics?.teams ?? [];
    this.#rules = new Map(teams.map((team) => [team.name, teamRules(team)]));
    this.#classifier = new Classifier(runtime);
  }

  /** Once this resolves, whatever the activity adds is stored. */
  async admit(activity: ChannelActivity): Promise<void> {
    const { platform, channel } = activity.place;
    if (this.#rules.size > 0) await this.#batches.add(`${platform} ${channel}`, activity);
  }

  async #take(activities: [ChannelActivity, ...ChannelActivity[]]): Promise<void> {
    const channel = await this.store.channels.find(activities[0].place);
    const rules = channel && this.#rules.get(channel.team);
    if (!channel || !rules || channel.paused) return;

    const posts = activities.filter((activity) => activity.type === 'post');
    const pseudonyms = await this.store.keys.current();
    const disguise = new Disguise(pseudonyms, channel);
    const messages = await Promise.all(
      posts
        .filter(({ author }) => author !== null)
        .map(async (post) =>
          disguise.of(post, await this.#classifier.read(post.text, rules, channel)),
        ),
    );
    if (messages.length === 0 && channel.mode === 'aggregate') return;

    await this.store.whileRead(channel, async (writer) => {
      if (messages.length > 0)
        await track(writer, messages, disguise.renewed, rules, pseudonyms.keyDay);
      if (channel.mode === 'aggregate') return;
      await writer.keepPosts(posts.map((post) => ({ ...post, thread: post.place.thread })));
      for (const change of activities) if (change.type !== 'post') await writer.keepChange(change);
    });
  }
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
  await writer.put(tracker.threads(), withSweepTime(state), keyDay);
  await writer.add(tracker.findings(), keyDay);
}
