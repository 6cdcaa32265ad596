import type { ChatExport } from '@rookery/connectors/exports';
import type { AnalyticsPolicy } from '@rookery/schemas';
import type { AnalyticsStore, ChannelWriter } from '@rookery/store';
import { isCalled } from '../channel-names';
import { ChannelImport } from './channel-import';

export interface Loaded {
  imported: number;
  /** Messages that were read, but that the gate did not admit. */
  refusedByReason: Record<string, number>;
  channelsNotEnabled: string[];
}

export async function loadExport(
  chat: ChatExport,
  store: AnalyticsStore,
  { teams, retention }: AnalyticsPolicy,
): Promise<Loaded> {
  const pseudonyms = await store.keys.current();
  const context = { store, pseudonyms, retention, members: chat.members, now: Date.now() };
  // Only Slack's exports use the ids that its live members have. A live channel is preferred.
  const read = await store.channels.list();
  const enabled = read
    .filter(
      ({ platform }) => platform === 'import' || (platform === 'slack' && chat.format === 'slack'),
    )
    .sort((a, b) => Number(!a.place) - Number(!b.place));

  const loaded: Loaded = { imported: 0, refusedByReason: {}, channelsNotEnabled: [] };
  const byName = new Map<string, ChannelImport | string>();

  async function open(name: string): Promise<ChannelImport | string> {
    if (chat.isPrivate(name)) return 'its channel is private';
    const channel = enabled.find((each) => isCalled(each, name));
    const team = teams.find((each) => each.name === channel?.team);
    if (!channel || !team) {
      loaded.channelsNotEnabled.push(name);
      return 'its channel is not enabled';
    }
    if (channel.paused) return "its team's data is to be deleted";
    if (!channel.place && read.some((other) => other.team === team.name && other.place)) {
      return "its team is read live, and an export's authors cannot be matched to its members";
    }
    // Two spellings of a name are one channel.
    const begun = imports().find((each) => each.channel === channel);
    return (
      begun ??
      new ChannelImport(channel, team, await store.scores.closed(team.name, 'daily'), context)
    );
  }
  const imports = (): ChannelImport[] =>
    [...new Set(byName.values())].filter((each) => typeof each !== 'string');

  for await (const message of chat.messages()) {
    const target = byName.get(message.channel) ?? (await open(message.channel));
    byName.set(message.channel, target);
    const refusal = typeof target === 'string' ? target : await target.add(message);
    if (refusal) loaded.refusedByReason[refusal] = (loaded.refusedByReason[refusal] ?? 0) + 1;
    else loaded.imported++;
  }

  for (const ofTeam of Map.groupBy(imports(), ({ channel }) => channel.team).values()) {
    // Not the export's members: a large workspace must not lift one small team over the floor.
    const members = new Set(ofTeam.flatMap(({ authors }) => [...authors])).size;
    const writes = ofTeam.map(
      (each) => [each.channel, (writer: ChannelWriter) => each.finish(writer, members)] as const,
    );
    if (!(await store.whileAllRead(new Map(writes)))) {
      throw new Error('A channel was changed during the import. Run it again.');
    }
  }
  return loaded;
}
