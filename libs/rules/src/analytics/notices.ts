import type { AnalyticsPolicy, ChannelMode, Line, Place, ReadChannel } from '@rookery/schemas';
import { durationText } from '../duration-text';
import { listOf } from '../membership/phrases';
import { placeName } from '../places';

/** A change to the words needs a new version, which every admin must accept again. */
export const TERMS = {
  version: 1,
  clauses: [
    'Use the figures only to help a team improve how it works together.',
    'Never use them for hiring, firing, performance reviews or pay.',
    'Never try to trace a figure back to a person.',
    'Tell the team before its channels are read, and consult its representatives where the law asks for that.',
    'Treat signals as estimates. Classifiers make them, and are sometimes wrong.',
  ],
};

const MAX_LISTED = 40;

export function termsLines(): Line[] {
  return [
    [{ bold: `Acceptable use of analytics, version ${TERMS.version}` }],
    ...TERMS.clauses.map((clause): Line => [`• ${clause}`]),
    ['An admin accepts them with ', { bold: 'analytics accept terms' }, '.'],
  ];
}

export function analyticsHelp(): Line[] {
  return [
    ['I tell teams where work gets stuck, from channels that an admin has opted in:'],
    ['• ', { bold: 'analytics' }, ': see which channels I read, and what I keep'],
    ['• ', { bold: 'analytics mail off' }, ': stop reports coming to you by mail'],
    [
      '• ',
      { bold: 'analytics enable TEAM' },
      ' or ',
      { bold: 'analytics disable' },
      ': for admins',
    ],
  ];
}

/** Posted in a channel before anything in it is read. */
export function announcement(
  { team, mode, admin }: { team: string; mode: ChannelMode; admin: string },
  policy: AnalyticsPolicy,
): Line[] {
  return [
    [`${admin} has turned on team analytics here, for ${team}, in `, { bold: mode }, ' mode.'],
    ...whatIsKept([mode], policy),
    ['Mention me with ', { bold: 'analytics' }, ' to see this again.'],
  ];
}

/** For anyone who asks. Each of these channels has been told, so naming them gives little away. */
export function aboutLines(channels: ReadChannel[], here: Place, policy?: AnalyticsPolicy): Line[] {
  if (!policy || channels.length === 0) {
    return [['I read no channel for analytics. I keep only what is said to me.']];
  }
  const current = channels.find(
    ({ platform, channel }) => platform === here.platform && channel === here.channel,
  );
  const listed = channels.slice(0, MAX_LISTED).map(channelText);
  if (channels.length > MAX_LISTED) listed.push(`${channels.length - MAX_LISTED} more`);
  return [
    [
      {
        bold: current
          ? `I read this channel, in ${current.mode} mode.`
          : 'I do not read this channel.',
      },
    ],
    [`Channels that I read: ${listOf(listed)}.`],
    ...whatIsKept([...new Set(channels.map(({ mode }) => mode))].sort(), policy),
  ];
}

function channelText({ name, place, team, mode, paused }: ReadChannel): string {
  const source = place ? placeName(place) : 'exports';
  return `${name} (${source}, for ${team}, ${paused ? 'paused' : mode})`;
}

function whatIsKept(modes: ChannelMode[], { retention, refineModel }: AnalyticsPolicy): Line[] {
  const kept: Record<ChannelMode, string> = {
    aggregate:
      'In aggregate mode I keep no text, names or message ids: only counts for each day, such as questions left unanswered. To follow an open question I keep pseudonyms and times, for 7 days at most.',
    detailed: `In detailed mode I keep each message, encrypted, with its author and mentions, for ${durationText(retention.messages)}, so that a report can link to a thread.`,
  };
  return [
    ...modes.map((mode) => kept[mode]),
    ...(refineModel
      ? ['A message that I am unsure how to read is sent to a language model at Anthropic.']
      : []),
    "I never read direct messages or a channel that has not been told, and never score a person or a team of fewer than 10. Reports go privately to the team's owners, and may not be used for hiring, firing, reviews or pay.",
  ].map((sentence) => [`• ${sentence}`]);
}

export function thanksForFeedback(team: string): string {
  return `Thank you. From tonight it takes a little more for me to raise that with ${team}.`;
}
