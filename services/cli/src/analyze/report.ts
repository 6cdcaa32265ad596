import type { ChatExport, ExportFormat } from '@rookery/connectors/exports';
import { count, plainReport, STUCK } from '@rookery/rules/analytics';
import type { AnalyticsTeamSettings, Report, ReportSection } from '@rookery/schemas';
import type { Analysis, ChannelThread } from './analysis';

const MAX_THREADS = 15;

const FORMAT_NAMES: Record<ExportFormat, string> = {
  slack: 'a Slack export',
  telegram: 'a Telegram export',
  jsonl: 'JSON Lines',
};

/** The plain report, and what a reader must know of the file behind it. */
export function exportReport(
  { assessment, threads }: Analysis,
  chat: ChatExport,
  settings: AnalyticsTeamSettings,
): Report {
  const report = plainReport(assessment, settings);
  const stuck = threads?.length ? [threadSection(threads)] : [];
  return { ...report, sections: [...report.sections, ...stuck, inputSection(chat, settings)] };
}

function threadSection(threads: ChannelThread[]): ReportSection {
  const latest = threads.slice(-MAX_THREADS).reverse();
  const items = latest.map(({ type, day, channel, thread }) => ({
    text: `${day}: ${STUCK[type]} in ${channel}, from message ${thread}`,
  }));
  const more = threads.length - items.length;
  if (more > 0) items.push({ text: `And ${count(more)} more, which --json lists.` });
  return { heading: 'Threads to look at', items };
}

function inputSection(chat: ChatExport, settings: AnalyticsTeamSettings): ReportSection {
  const { counts, format, members, notes, skippedByReason } = chat;
  const { timezone, workingDays, workingHours } = settings;
  const lines = [
    `Read ${count(counts.read, 'message')} from ${FORMAT_NAMES[format]}, counting those of bots.`,
    ...Object.entries(skippedByReason).map(([why, number]) => `Skipped ${count(number)}: ${why}.`),
    members
      ? `It lists ${count(members.size, 'member')}, not counting bots and deactivated accounts.`
      : 'It lists no members, so the people who wrote are taken to be the team.',
    `Working hours: ${workingHours.start} to ${workingHours.end} ${timezone}, on ${workingDays.join(', ')}. Set the zone with --timezone.`,
    ...notes,
  ];
  return { heading: 'Input', items: lines.map((text) => ({ text })) };
}
