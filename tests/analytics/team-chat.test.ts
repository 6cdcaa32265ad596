import * as analytics from '@rookery/rules/analytics';
import { analyticsTeamSchema } from '@rookery/schemas';
import type { ChannelState, Signal, ThreadState } from '@rookery/schemas';
import { DEFAULT_PROBLEMS, PLANTABLE, teamChat, type MadeUpMessage } from '@rookery/simulator';

const rules = analytics.teamRules(analyticsTeamSchema.parse({}));
const people = Array.from({ length: 12 }, (_, index) => `person${index}`);
const end = Date.parse('2026-04-01T06:00Z');

function asAnExport(chat: MadeUpMessage[]): Signal[] {
  const signals: Signal[] = [];
  const tracker = new analytics.HistoryTracker(rules, (signal) => signals.push(signal));
  for (const message of chat.toSorted((a, b) => a.channel.localeCompare(b.channel))) {
    tracker.add({ ...message, bot: false, time: Date.parse(message.time) });
  }
  tracker.finish();
  return signals;
}

/** With no text to link by, and each message delivered twice. */
function asLiveChat(chat: MadeUpMessage[], now = end): Signal[] {
  const channels = new Map<string, ChannelState | null>();
  const threads = new Map<string, ThreadState | null>();
  const signals = chat
    .flatMap((message) => [message, message])
    .flatMap(({ id, channel, author, mentions, thread: root, text, time }) => {
      const seen = { author, mentions, time: Date.parse(time), thread: root ?? id };
      const placed = analytics.placeInChannel(channels.get(channel) ?? null, {
        ...seen,
        inThread: !!root,
      });
      channels.set(channel, placed.state);
      const thread = placed.conversation;
      const traits = analytics.observeTraits(text, rules);
      const step = analytics.observe(
        threads.get(thread) ?? null,
        { ...seen, thread, traits },
        rules,
      );
      threads.set(thread, step.state);
      return step.signals;
    });
  const swept = [...threads.values()].map((state) => analytics.sweep(state!, now, rules));
  return [...signals, ...swept.flatMap((step) => step.signals)];
}

describe.each([asAnExport, asLiveChat])('%p', (track) => {
  function insightsOf(chat: MadeUpMessage[]): string[] {
    const counts = analytics.addCounts(track(chat).map(({ type }) => ({ [type]: 1 })));
    const written = people.map((person) => chat.filter(({ author }) => author === person).length);
    const activity = { counts, members: people.length, ...analytics.participationOf(written) };
    return analytics
      .findInsights(activity)
      .map(({ rule }) => rule)
      .sort();
  }

  test.each([1, 2, 3])('seed %d gives the planted insights, and none if healthy', (seed) => {
    expect(insightsOf(teamChat({ people, end, seed }))).toEqual(DEFAULT_PROBLEMS.toSorted());
    expect(insightsOf(teamChat({ people, end, seed, problems: [] }))).toEqual([]);
  });

  test.each(PLANTABLE)('%s is found, and nothing else', (problem) => {
    expect(insightsOf(teamChat({ people, end, seed: 4, problems: [problem] }))).toEqual([problem]);
  });
});

test('a seed decides the month, which ends in time', () => {
  const chat = teamChat({ people, end, seed: 1 });
  expect(teamChat({ people, end, seed: 1 })).toEqual(chat);
  expect(teamChat({ people, end, seed: 2 })).not.toEqual(chat);
  expect(Date.parse(chat.at(-1)!.time)).toBeLessThan(end);
});

test.each([0, 1, 2, 3, 4, 5, 6])(
  "the demo's last two weeks show what was planted (day %d)",
  (days) => {
    const now = end + days * 86_400_000;
    const signals = asLiveChat(teamChat({ people: people.slice(0, 11), end: now, seed: 1 }), now);
    for (const back of [7, 14]) {
      const { from, to } = analytics.weekOf(analytics.addDays(rules.calendar.dayOf(now), -back));
      const inWeek = signals.filter(({ day }) => day >= from && day <= to);
      const counts = analytics.addCounts(inWeek.map(({ type }) => ({ [type]: 1 })));
      const found = analytics.findInsights({
        counts,
        members: 11,
        activeAuthors: 11,
        evenness: 0.8,
      });
      expect(found.map(({ rule }) => rule).sort()).toEqual(DEFAULT_PROBLEMS.toSorted());
    }
  },
);
