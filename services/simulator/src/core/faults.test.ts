import { cast, type ApiFault } from '../index';
import { slackClient, useSimulator } from '../test-support/harness';

const harness = useSimulator();
const channel = cast.slack.adminChannel;
const operation = 'slack.chat.postMessage';
const post = (text = 'hi') => slackClient(harness.sim).chat.postMessage({ channel, text });
const posted = () => harness.sim.slack.messages({ channel }).map(({ plainText }) => plainText);

test.each<[ApiFault, object, string[]]>([
  [{ kind: 'error', code: 'not_in_channel' }, { data: { error: 'not_in_channel' } }, []],
  [{ kind: 'rate-limit', retryAfterSeconds: 7 }, { retryAfter: 7 }, []],
  [{ kind: 'lost-answer' }, { code: 'slack_webapi_request_error' }, ['hi']],
  [{ kind: 'lost-answer', status: 503 }, { statusCode: 503 }, ['hi']],
])('%j strikes once', async (fault, error, effects) => {
  harness.sim.faults.add({ operation, fault });

  await expect(post()).rejects.toMatchObject(error);
  await post('again');
  expect(posted()).toEqual([...effects, 'again']);
});

test('the log tells a lost answer from a call that had no effect', async () => {
  harness.sim.faults.add({ operation, fault: { kind: 'lost-answer', status: 503 } });
  harness.sim.faults.add({ operation, fault: { kind: 'error', status: 503 } });

  for (let call = 0; call < 3; call++) await post().catch(() => undefined);
  const seen = harness.sim.calls.slice(-3).map(({ status, outcome }) => [status, outcome?.status]);
  expect(seen).toEqual([
    [503, 200],
    [503, undefined],
    [200, 200],
  ]);
});

test('a call held before its effect and dropped never happens', async () => {
  const hold = harness.sim.faults.add({ operation, fault: { kind: 'hold', at: 'before' } });
  const call = post();
  await hold.reached;
  hold.drop();

  await expect(call).rejects.toThrow();
  expect(posted()).toEqual([]);
  expect(harness.sim.calls).toMatchObject([{ operation, status: 0 }]);
});

test('a call held after its effect is answered on release', async () => {
  const hold = harness.sim.faults.add({
    operation,
    when: ({ request }) => request.body.text === 'held',
    fault: { kind: 'hold', at: 'after' },
  });
  await post('free');
  const call = post('held');
  await hold.reached;

  expect(posted()).toEqual(['free', 'held']);
  hold.release();
  await expect(call).resolves.toMatchObject({ ok: true });
});

test('a rate strikes the same calls for the same seed', async () => {
  const run = async () => {
    harness.sim.faults.clear();
    harness.sim.faults.add({ operation, rate: 0.5, seed: 3, fault: { kind: 'error' } });
    for (let count = 0; count < 12; count++) await post().catch(() => undefined);
    return harness.sim.calls.slice(-12).map(({ status }) => status);
  };

  const statuses = await run();
  expect(new Set(statuses)).toEqual(new Set([200, 500]));
  expect(await run()).toEqual(statuses);
});

test('a webhook is repeated with the retry header', async () => {
  const { sim, received } = harness;
  sim.faults.add({ operation: 'webhook.slack.event', fault: { kind: 'repeat' } });
  await sim.slack.mention({ from: cast.people.rita, channel, text: 'help' });

  expect(received.map(({ headers }) => headers['x-slack-retry-num'])).toEqual([undefined, '1']);
  expect(received[1]!.body).toBe(received[0]!.body);
});
