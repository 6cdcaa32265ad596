import { analyticsTeamSchema } from '@rookery/schemas';
import type { Observation, ObservedTraits, Signal, ThreadState } from '@rookery/schemas';
import fc from 'fast-check';
import { DAY, HOUR, MINUTE } from '../working-time';
import { teamRules } from './team-rules';
import { nextSweepAt, observe, sweep } from './thread';

const defaults = teamRules(analyticsTeamSchema.parse({}));
const MONDAY = Date.parse('2026-03-02T09:00Z');
const ASKS = { request: true, requestConfidence: 0.8765 };

function says(
  author: string | null,
  afterMs: number,
  traits: Partial<ObservedTraits> = {},
  mentions: string[] = [],
): Observation {
  const none = {
    request: false,
    task: false,
    hasOwner: false,
    hasDeadline: false,
    resolves: false,
  };
  const all = { ...none, requestConfidence: 0.1, themes: [], ...traits };
  return { author, mentions, thread: 't', time: MONDAY + afterMs, traits: all };
}

/** The state goes through JSON at each step, as it would through a database. */
function play(messages: Observation[], { until = 20 * DAY, rules = defaults } = {}) {
  let state: ThreadState | null = null;
  const signals: Signal[] = [];
  for (const message of messages) {
    const step = observe(state, message, rules);
    state = JSON.parse(JSON.stringify(step.state));
    signals.push(...step.signals);
  }
  const last = sweep(state!, MONDAY + until, rules);
  signals.push(...last.signals);
  const types = signals.map(({ type }) => type).filter((type) => type !== 'message');
  return { state: last.state, signals, types };
}

describe('a question', () => {
  test('is first answered by the first colleague, not by a bot', () => {
    const messages = [
      says('ann', 0, ASKS),
      says(null, 1),
      says('bo', 2 * HOUR),
      says('cy', 5 * HOUR),
    ];
    expect(play(messages).types).toEqual(['question', 'answered_4h']);
  });

  test('stays one open question when its asker adds a detail', () => {
    const { signals, types } = play([says('ann', 0, ASKS), says('ann', HOUR, ASKS)]);
    expect(types).toEqual(['question', 'open_loop']);
    expect(signals.at(-1)).toEqual({
      type: 'open_loop',
      severity: 'high',
      confidence: 0.9,
      day: '2026-03-04',
    });
  });

  test('asked on Saturday and answered on Monday at 09:20 is answered within the hour', () => {
    const { types } = play([says('ann', -2 * DAY, ASKS), says('bo', 20 * MINUTE)]);
    expect(types).toEqual(['after_hours', 'question', 'answered_1h']);
  });

  test('has no outcome before it is due, and says when to look again', () => {
    const { state, types } = play([says('ann', 0, ASKS)], { until: 2 * DAY });
    expect(types).toEqual(['question']);
    expect(sweep(state!, nextSweepAt(state!) - 1, defaults).signals).toEqual([]);
    expect(sweep(state!, nextSweepAt(state!), defaults).signals).toHaveLength(1);
  });

  test('has one outcome even if the answer comes late', () => {
    expect(play([says('ann', 0, ASKS), says('bo', 4 * DAY)]).types).toEqual([
      'question',
      'open_loop',
    ]);
  });

  test('is closed and forgotten within 7 days, however short the working week', () => {
    const rules = teamRules(analyticsTeamSchema.parse({ workingDays: ['mon'] }));
    const { state, types } = play([says('ann', 0, ASKS)], { rules, until: 6 * DAY + HOUR });
    expect({ state, types }).toEqual({ state: null, types: ['question', 'open_loop'] });
  });
});

test('only the person who was asked can reply to a mention', () => {
  const asked = says('ann', 0, ASKS, ['bo']);
  expect(play([asked, says('bo', 3 * HOUR)]).types).toContain('timely_reply');
  expect(play([asked, says('cy', HOUR), says('bo', 5 * HOUR)]).types).toContain('slow_reply');
  expect(play([says('ann', 0, {}, ['bo'])]).types).toEqual([]);
});

test.each([
  [{}, ['task', 'task_no_owner', 'task_no_deadline']],
  [{ hasOwner: true }, ['task', 'task_no_deadline']],
  [{ hasOwner: true, hasDeadline: true }, ['task']],
  [{ resolves: true }, ['task']],
])('a task whose reply has %j gives %j', (reply, expected) => {
  expect(play([says('ann', 0, { task: true }), says('bo', HOUR, reply)]).types).toEqual(expected);
});

test('a long thread is unresolved unless it ends in a fix or a decision', () => {
  const talk = Array.from({ length: 15 }, (_, turn) => says(`p${turn % 3}`, turn * MINUTE));
  expect(play(talk.slice(1)).types).toEqual([]);
  expect(play(talk).types).toEqual(['long_thread', 'unresolved_thread']);
  expect(play([...talk, says('bo', HOUR, { resolves: true })]).types).toEqual(['long_thread']);
});

test('friction is a signal only for a team that chose it', () => {
  const messages = [says('ann', 0, { friction: 0.7, themes: ['bugs'] })];
  expect(play(messages).types).toEqual(['theme_bugs']);
  const rules = { ...defaults, friction: true };
  expect(play(messages, { rules }).types).toEqual(['theme_bugs', 'friction']);
});

test('a state keeps nothing but the fields that it names', () => {
  const careless = { ...says('ann', 0, { ...ASKS, text: 'SECRET' } as object), text: 'SECRET' };
  expect(JSON.stringify(observe(null, careless, defaults))).not.toContain('SECRET');
});

test('repeats and a few minutes of disorder change no signal', () => {
  const turn = fc.record({
    author: fc.constantFrom('ann', 'bo', 'cy'),
    gap: fc.constantFrom(1000, MINUTE, 3 * HOUR, 4 * DAY),
    delays: fc.array(fc.nat(9 * MINUTE), { minLength: 1, maxLength: 3 }),
    traits: fc.record({ request: fc.boolean(), task: fc.boolean(), resolves: fc.boolean() }),
    mentions: fc.subarray(['ann', 'bo']),
  });
  const signalsOf = (messages: Observation[]) =>
    play(messages, { until: 200 * DAY })
      .signals.map((signal) => JSON.stringify(signal))
      .sort();
  fc.assert(
    fc.property(fc.array(turn, { minLength: 1, maxLength: 30, size: 'max' }), (turns) => {
      let time = 0;
      const sent = turns.map((each) =>
        says(each.author, (time += each.gap), each.traits, each.mentions),
      );
      const delivered = sent
        .flatMap((message, index) =>
          turns[index]!.delays.map((delay) => ({ message, at: message.time + delay })),
        )
        .sort((a, b) => a.at - b.at);
      expect(signalsOf(delivered.map(({ message }) => message))).toEqual(signalsOf(sent));
    }),
    { seed: 1 },
  );
});
