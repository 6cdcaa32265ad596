import type { Assessment, Baseline, Fact, Period, SignalCounts } from '@rookery/schemas';
import { THEMES, type Theme } from '../classifiers/themes';
import { BASELINE_DAYS } from '../scoring/anomalies';
import { answeredCount, METRIC_IDS, METRICS } from '../scoring/metrics';
import { PILLAR_NAMES, PILLARS } from '../scoring/scores';
import { ANSWER_BUCKETS } from '../tracking/waits';
import { count, percent } from '../wording';

const TOP_THEMES = 5;

/** All that a written report may rest on. Friction is no fact: it is only ever drawn as a trend. */
export function factsOf(assessment: Assessment): Fact[] {
  if (assessment.withheld) return [];
  const { team, period, activity, scores, insights, anomalies, baseline } = assessment;
  const facts: Record<string, string | undefined> = {
    period: `This report on ${team} covers ${periodText(period)}.`,
    volume: volumeText(activity.counts),
    'median-answer': medianAnswerText(activity.counts),
    baseline: baselineText(baseline),
  };
  for (const pillar of PILLARS.filter((each) => scores[each] !== null)) {
    facts[`score.${pillar}`] = `${PILLAR_NAMES[pillar]} scored ${scores[pillar]} out of 100.`;
  }
  for (const id of METRIC_IDS) facts[`metric.${id}`] = METRICS[id].measure(activity)?.text;
  for (const { theme, messages } of topThemes(activity.counts)) {
    facts[`theme.${theme}`] = `The theme "${theme}" came up in ${count(messages, 'message')}.`;
  }
  for (const { rule, text, threshold, advice } of insights) {
    facts[`insight.${rule}`] = `${text} The rule applies from ${percent(threshold)}. ${advice}`;
  }
  for (const { metric, day, text } of anomalies) facts[`anomaly.${metric}.${day}`] = text;
  return Object.entries(facts).flatMap(([id, text]) => (text ? { id, text } : []));
}

export function periodText({ from, to }: Period): string {
  return from === to ? from : `${from} to ${to}`;
}

export function volumeText({ message = 0, question = 0 }: SignalCounts): string {
  return `People wrote ${count(message, 'message')} and asked ${count(question, 'question')}.`;
}

export function medianAnswerText(counts: SignalCounts): string | undefined {
  const answered = answeredCount(counts);
  let faster = 0;
  const median = ANSWER_BUCKETS.find(({ type }) => (faster += counts[type] ?? 0) >= answered / 2);
  if (answered === 0 || !median) return undefined;
  return `Of ${count(answered, 'first answer')}, the median came ${median.label} of working time.`;
}

export function baselineText({ days, warmingUp }: Baseline): string {
  const held = `${count(days, 'earlier day')}`;
  if (warmingUp) return `The baseline is warming up, with ${held} so far.`;
  if (days === BASELINE_DAYS) return `The baseline is fully confident, with ${held}.`;
  return `The baseline has ${held}, of the ${BASELINE_DAYS} that it needs to be fully confident.`;
}

export function topThemes(counts: SignalCounts): { theme: Theme; messages: number }[] {
  return THEMES.map((theme) => ({ theme, messages: counts[`theme_${theme}`] ?? 0 }))
    .filter(({ messages }) => messages > 0)
    .sort((a, b) => b.messages - a.messages)
    .slice(0, TOP_THEMES);
}
