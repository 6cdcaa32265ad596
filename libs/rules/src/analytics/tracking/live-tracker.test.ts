import { analyticsTeamSchema } from '@rookery/schemas';
import { LiveTracker, placeAll, rekey } from './live-tracker';
import { refineTraits } from './refinement';
import { teamRules } from './team-rules';
import { observeTraits } from './traits';

const rules = teamRules(analyticsTeamSchema.parse({}));
const MONDAY = Date.parse('2026-03-02T09:00Z');
const HOUR = 3_600_000;
const QUESTION = 'Can anyone tell me where the logs are?';

const message = (author: string, hours: number, text: string, more = {}) => ({
  author,
  mentions: [],
  thread: 'root',
  inThread: true,
  link: null,
  time: MONDAY + hours * HOUR,
  traits: observeTraits(text, rules),
  ...more,
});
const types = (tracker: LiveTracker) => tracker.findings().signals.map(({ type }) => type);

test('an asker is still known as the asker under the next key', () => {
  const monday = new LiveTracker([], rules);
  monday.observe(message('ann-mon', 0, QUESTION, { thread: 'root-mon' }));
  const renewed = new Map([
    ['ann-mon', 'ann-tue'],
    ['root-mon', 'root-tue'],
  ]);
  const tuesday = new LiveTracker(rekey(monday.threads(), renewed), rules);
  tuesday.observe(message('ann-tue', 24, 'It is about staging.', { thread: 'root-tue' }));
  expect(JSON.stringify(tuesday.threads())).not.toContain('-mon');

  tuesday.sweep(MONDAY + 200 * HOUR);
  expect(types(tuesday)).toContain('open_loop');
  expect(tuesday.threads()).toEqual([]);
});

test('a repeated message counts once, for its signals and its author', () => {
  const tracker = new LiveTracker([], rules);
  for (const hours of [0, 0, 1]) tracker.observe(message('ann', hours, 'Good morning.'));
  expect(tracker.findings()).toMatchObject({
    signals: [{ type: 'message', day: '2026-03-02', times: 2 }],
    authors: [{ pseudonym: 'ann', messages: 2 }],
  });
});

test.each([
  [null, []],
  ['1700.01', [{ type: 'open_loop', day: '2026-03-04', thread: '1700.01' }]],
])('a stuck thread is named only if it has a link (%s)', (link, stuck) => {
  const tracker = new LiveTracker([], rules);
  tracker.observe(message('ann', 0, QUESTION, { link }));
  tracker.sweep(MONDAY + 100 * HOUR);
  expect(tracker.findings().stuck).toEqual(stuck);
});

test('an unthreaded answer joins its question, in whatever order they came', () => {
  const { placed } = placeAll(null, [
    message('bo', 0.1, 'In the bucket.', { thread: 'b', inThread: false }),
    message('ann', 0, QUESTION, { thread: 'a', inThread: false }),
  ]);
  expect(placed.map(({ thread }) => thread)).toEqual(['a', 'a']);
});

test.each([
  ['Yes.', true],
  ['no', false],
  ['yes and no', 'as before'],
])('the refiner says "%s"', (reply, request) => {
  expect(refineTraits({ request: 'as before' }, reply).request).toBe(request);
});
