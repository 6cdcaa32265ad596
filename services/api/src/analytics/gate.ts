import { type TeamRules, teamRules } from '@rookery/rules/analytics';
import { Batches, type Runtime } from '@rookery/runtime';
import type { ChannelActivity } from '@rookery/schemas';
import type { AnalyticsStore } from '@rookery/store';
import { Classifier } from './classifier';
import { type Reading, writeReadings } from './readings';

const PATIENCE_MS = 1000;

/**
 * Where a channel's messages end. Those of a channel that is off are dropped unread; the rest are
 * classified in memory, here, and reach no inbox, workflow or log.
 */
export class AnalyticsGate {
  readonly #together = new Batches((all: Reading[]) => this.#writeTogether(all), PATIENCE_MS);
  readonly #byChannel = new Batches((readings: Reading[]) => this.#writeOneChannel(readings));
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
    if (this.#rules.size === 0) return;
    const channel = await this.store.channels.find(activity.place);
    const rules = channel && this.#rules.get(channel.team);
    if (!channel || !rules || channel.paused) return;

    const counts = activity.type === 'post' && activity.author !== null;
    if (!counts && channel.mode === 'aggregate') return;
    const traits = counts ? await this.#classifier.read(activity.text, rules, channel) : undefined;

    // A channel that is locked or at fault goes alone, so that it holds up no other.
    const reading = { activity, channel, rules, traits };
    const written = await this.#together.add(reading).catch(() => false);
    if (!written) await this.#byChannel.add(reading, settingsOf(reading));
  }

  async #writeTogether(all: Reading[]): Promise<boolean[]> {
    const pseudonyms = await this.store.keys.current();
    const groups = [...Map.groupBy(all, ({ channel }) => channel.id).values()];
    // Settings that changed in mid-batch must each be checked, and there is one lock to do it under.
    const steady = groups.filter((group) => new Set(group.map(settingsOf)).size === 1);
    const written = await this.store.whileFreeAndRead(
      new Map(steady.map((group) => writeReadings(group, pseudonyms))),
    );
    return all.map(({ channel }) => written.has(channel.id));
  }

  async #writeOneChannel(readings: Reading[]): Promise<undefined> {
    await this.store.whileRead(...writeReadings(readings, await this.store.keys.current()));
  }
}

function settingsOf({ channel: { id, mode, team } }: Reading): string {
  return `${id} ${mode} ${team}`;
}
