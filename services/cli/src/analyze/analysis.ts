import type { ChatExport } from '@rookery/connectors/exports';
import { assess, HistoryTracker, teamRules, type Reading } from '@rookery/rules/analytics';
import type { AnalyticsTeamSettings, Assessment, Day, SignalType } from '@rookery/schemas';
import { PackedList } from './packed-list';
import { Tally } from './tally';

/** The signals whose threads a detailed report points to. */
export const STUCK: Partial<Record<SignalType, string>> = {
  open_loop: 'Open loop',
  slow_reply: 'Slow reply',
  unresolved_thread: 'Unresolved thread',
  task_no_owner: 'Task with no owner',
};

export interface StuckThread {
  type: SignalType;
  day: Day;
  channel: string;
  /** The id of the message that began it. */
  thread: string;
}

export interface AnalysisOptions {
  team: string;
  settings: AnalyticsTeamSettings;
  mode: 'aggregate' | 'detailed';
  messages?: boolean;
}

export interface Analysis {
  assessment: Assessment;
  /** Oldest first. Only in detailed mode, and only above the floor. */
  threads?: StuckThread[];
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
