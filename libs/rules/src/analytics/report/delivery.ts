import type {
  Card,
  Line,
  PeriodKind,
  Report,
  ReportSection,
  ScoredAssessment,
  StuckThread,
} from '@rookery/schemas';
import { PERIOD_NAMES } from '../periods';
import { METRICS } from '../scoring/metrics';
import { PILLAR_NAMES, PILLARS } from '../scoring/scores';
import { STUCK } from '../tracking/team-rules';
import { baselineText, periodText, volumeText } from './facts';
import { plainReport, USE_NOTICE } from './plain-report';

/** All that one report says, in chat and by mail. */
export interface Edition {
  number: number;
  kind: PeriodKind;
  assessment: ScoredAssessment;
  /** A model's paragraph, after every check. */
  summary: string | null;
  /** From channels in detailed mode. */
  threads: (StuckThread & { channel: string; link?: string })[];
}

const CHECKED_NOTICE = `A model wrote the summary, and each of its claims was checked against the figures. ${USE_NOTICE}`;

export function editionTitle({ kind, assessment }: Edition): string {
  return `${PERIOD_NAMES[kind]} report: ${assessment.team}`;
}

export function editionReport(edition: Edition, options: { friction: boolean }): Report {
  const { assessment, summary, threads } = edition;
  const { sections, footer, subtitle } = plainReport(assessment, options);
  const opening: ReportSection[] = summary
    ? [{ heading: 'Summary', items: [{ text: summary }] }]
    : [];
  const closing =
    threads.length > 0 ? [{ heading: 'Threads to look at', items: threadItems(edition) }] : [];
  return {
    title: editionTitle(edition),
    subtitle,
    sections: [...opening, ...sections, ...closing],
    footer: summary ? CHECKED_NOTICE : footer,
  };
}

/** The short form, for a private chat message. */
export function editionCard(edition: Edition): Card {
  const { number, assessment, summary } = edition;
  const { period, activity, scores, insights, anomalies, baseline } = assessment;
  const headline = insights.length > 0 ? 'Where work gets stuck' : 'Nothing passed its threshold';
  return {
    title: editionTitle(edition),
    facts: [
      { label: 'Period', value: [`${periodText(period)}. ${volumeText(activity.counts)}`] },
      ...PILLARS.map((pillar) => ({
        label: PILLAR_NAMES[pillar],
        value: [scores[pillar] === null ? 'no evidence' : `${scores[pillar]} out of 100`],
      })),
    ],
    quote: summary ?? undefined,
    tone: insights.length > 0 ? 'neutral' : 'good',
    status: [
      [{ bold: headline }],
      ...insights.map(({ text, advice }): Line => [`• ${text} ${advice}`]),
      ...anomalies.slice(-3).map(({ text }): Line => [`• ${text}`]),
      ...threadItems(edition).map(({ text, link }): Line => [
        '• ',
        link ? { link, label: text } : text,
      ]),
      [baselineText(baseline)],
      [editionReport(edition, { friction: false }).footer],
    ],
    buttons: insights.map(({ rule }) => ({
      label: `Not useful: ${METRICS[rule].name.toLowerCase()}`,
      choice: { job: 'analytics', number, verb: rule },
    })),
  };
}

function threadItems({ threads }: Edition): ReportSection['items'] {
  return threads.map(({ type, day, channel, thread, link }) => ({
    text: `${day}: ${STUCK[type]} in ${channel}${link ? '' : `, from message ${thread}`}`,
    link,
  }));
}
