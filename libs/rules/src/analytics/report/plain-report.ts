import type {
  AnswerSignalType,
  Assessment,
  Chart,
  DayActivity,
  Report,
  ReportSection,
  ScoredAssessment,
  Withheld,
} from '@rookery/schemas';
import { addCounts } from '../scoring/activity';
import { MIN_ACTIVE_AUTHORS } from '../scoring/floor';
import { METRIC_IDS, METRICS } from '../scoring/metrics';
import { PILLAR_NAMES, PILLARS } from '../scoring/scores';
import { ANSWER_BUCKETS } from '../tracking/waits';
import { count, percent } from '../wording';
import { addDays } from '../working-time';
import { baselineText, medianAnswerText, periodText, topThemes, volumeText } from './facts';

const MAX_ANOMALIES = 5;
const MAX_TIMELINE_POINTS = 63;

/** Each bar holds its own range only, which "within 4 hours" would hide. */
const ANSWER_RANGES: Record<AnswerSignalType, string> = {
  answered_15m: 'up to 15 minutes',
  answered_1h: '15 to 60 minutes',
  answered_4h: '1 to 4 hours',
  answered_8h: '4 to 8 hours',
  answered_later: 'over 8 hours',
};

export const USE_NOTICE =
  'Signals are estimates about a team, and are not for hiring, firing, reviews or pay.';

/** The report that needs no model. */
export function plainReport(assessment: Assessment, options: { friction: boolean }): Report {
  return {
    title: `Team report: ${assessment.team}`,
    subtitle: periodText(assessment.period),
    sections: assessment.withheld
      ? [withheldSection(assessment.withheld)]
      : scoredSections(assessment, options.friction),
    footer: `A plain factual report, written by fixed rules and not by a model. ${USE_NOTICE}`,
  };
}

function withheldSection({ explanation }: Withheld): ReportSection {
  const text = 'No scores, insights, anomalies, themes or threads are shown.';
  return { heading: 'Withheld', items: [{ text, detail: explanation }] };
}

function scoredSections(assessment: ScoredAssessment, friction: boolean): ReportSection[] {
  const { activity, scores, insights, period } = assessment;
  const { counts } = activity;
  const median = medianAnswerText(counts);
  const themes = topThemes(counts);
  const sections: (ReportSection | false)[] = [
    {
      heading: 'Scores',
      chart: { ...bars(PILLARS.map((pillar) => [PILLAR_NAMES[pillar], scores[pillar]])), max: 100 },
      items: [{ text: 'Out of 100; higher is better. A pillar with no evidence has no score.' }],
    },
    {
      heading: 'Where work gets stuck',
      items: insights.length
        ? insights.map(({ text, advice }) => ({ text, detail: advice }))
        : [{ text: 'Nothing passed its threshold.' }],
    },
    anomalySection(assessment),
    {
      heading: 'Figures',
      items: [
        { text: volumeText(counts) },
        ...METRIC_IDS.flatMap((id) => METRICS[id].measure(activity) ?? []).map(({ text }) => ({
          text,
        })),
      ],
    },
    median !== undefined && {
      heading: 'Time to a first answer',
      chart: bars([
        ...ANSWER_BUCKETS.map(({ type }) => [ANSWER_RANGES[type], counts[type] ?? 0] as const),
        ['open loop', counts.open_loop ?? 0],
      ]),
      items: [{ text: median }],
    },
    themes.length > 0 && {
      heading: 'Themes, in messages',
      chart: bars(themes.map(({ theme, messages }) => [theme, messages])),
      items: [],
    },
    period.from < period.to && assessment.days.length > 0 && volumeSection(assessment),
    friction && frictionSection(assessment),
  ];
  return sections.filter((section) => section !== false);
}

function anomalySection({ anomalies, baseline }: ScoredAssessment): ReportSection {
  const items: ReportSection['items'] = anomalies
    .slice(-MAX_ANOMALIES)
    .map(({ text, confidence }) => ({ text, detail: `Confidence: ${percent(confidence)}.` }));
  const unlisted = anomalies.length - items.length;
  if (unlisted > 0) items.push({ text: `Not listed: ${count(unlisted, 'earlier one')}.` });
  if (items.length === 0 && !baseline.warmingUp) items.push({ text: 'No day stood out.' });
  return { heading: 'Unusual days', items: [...items, { text: baselineText(baseline) }] };
}

function volumeSection(assessment: ScoredAssessment): ReportSection {
  return {
    heading: 'Messages each day',
    chart: timeline(assessment, 1, ([day]) => day?.counts.message ?? 0),
    items: [{ text: `A day on which fewer than ${MIN_ACTIVE_AUTHORS} members wrote is left out.` }],
  };
}

function frictionSection(assessment: ScoredAssessment): ReportSection {
  const share = (days: DayActivity[]) => {
    const { friction = 0, message = 1 } = addCounts(days.map(({ counts }) => counts));
    return Math.round((1000 * friction) / message) / 10;
  };
  return {
    heading: 'Friction each week',
    chart: { ...timeline(assessment, 7, share), unit: '%' },
    items: [{ text: 'The share of messages that read as harsh. Trust its direction at most.' }],
  };
}

function bars(rows: (readonly [string, number | null])[]): Chart {
  return { kind: 'bars', points: rows.map(([label, value]) => ({ label, value })) };
}

/** Counted back from the period's end, so that the latest point is a whole one. */
function timeline(
  { period, days }: ScoredAssessment,
  daysPerPoint: number,
  valueOf: (days: DayActivity[]) => number,
): Chart {
  const points: Chart['points'] = [];
  for (let to = period.to; to >= period.from; to = addDays(to, -daysPerPoint)) {
    const start = addDays(to, 1 - daysPerPoint);
    const within = days.filter(({ day }) => day >= start && day <= to);
    const label = start < period.from ? period.from : start;
    points.unshift({ label, value: within.length > 0 ? valueOf(within) : null });
    if (points.length === MAX_TIMELINE_POINTS) break;
  }
  return { kind: 'timeline', points };
}
