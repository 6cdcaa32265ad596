import type { ChatExport } from '@rookery/connectors/exports';
import { assess, HistoryTracker, STUCK, teamRules, type Reading } from '@rookery/rules/analytics';
import type { AnalyticsTeamSettings, Assessment, ChannelMode, StuckThread } from '@rookery/schemas';
import { PackedList } from './packed-list';
import { Tally } from './tally';

export type ChannelThread = StuckThread & { channel: string };

export interface AnalysisOptions {
  team: string;
  settings: AnalyticsTeamSettings;
  mode: ChannelMode;
  messages?: boolean;
}

export interface Analysis {
  assessment: Assessment;
  /** Oldest first. Only in detailed mode, and only above the floor. */
  threads?: ChannelThread[];
  messages?: PackedList<{ id: string } & Reading>;
}

/** Treats the whole export as one team and one period. */
export async function analyzeExport(chat: ChatExport, options: AnalysisOptions): Promise<Analysis> {
  const { team, settings, mode } = options;
  // A message's reading always says whether it has friction; the setting decides on the trend.
  const rules = teamRules({ ...settings, friction: settings.friction || !!options.messages });
  const tally = new Tally(chat.members);
  const threads: Analysis['threads'] = mode === 'detailed' ? [] : undefined;
  const messages: Analysis['messages'] = options.messages ? new PackedList() : undefined;

  const tracker = new HistoryTracker(rules, (signal, source) => {
    const { type, day } = signal;
    if (type !== 'friction' || settings.friction) tally.addSignal(signal);
    if (type in STUCK) threads?.push({ type, day, ...source });
  });
  for await (const message of chat.messages()) {
    const { replyTo, request, friction } = tracker.add(message);
    tally.addMessage(rules.calendar.dayOf(message.time), message);
    messages?.push({ id: message.id, replyTo, request, friction });
  }
  tracker.finish();

  const assessment = assess({ team, minMembers: settings.minMembers, ...tally.total() });
  threads?.sort((a, b) => Number(a.day > b.day) - Number(a.day < b.day));
  return { assessment, threads: assessment.withheld ? undefined : threads, messages };
}
