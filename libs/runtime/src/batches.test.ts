import { setImmediate as nextTurn } from 'node:timers/promises';
import { Batches } from './batches';

/** Batches that end only when told to. */
function held(patienceMs?: number) {
  const started = [];
  const batches = new Batches((items) => {
    const { promise, resolve, reject } = Promise.withResolvers();
    started.push({ items, reject, end: () => resolve(items.map((item) => -item)) });
    return promise;
  }, patienceMs);
  const untilStarted = async (count: number) => {
    while (started.length < count) await nextTurn();
    return started[count - 1];
  };
  return { batches, started, untilStarted };
}

test('what comes during a batch forms the next, and keys do not wait for each other', async () => {
  const { batches, started, untilStarted } = held();
  const results = [batches.add(1, 'a'), batches.add(2, 'a')];
  const first = await untilStarted(1);
  results.push(batches.add(3, 'a'), batches.add(4, 'b'), batches.add(5, 'a'));
  (await untilStarted(2)).end();
  first.end();
  (await untilStarted(3)).end();

  expect(started.map(({ items }) => items)).toEqual([[1, 2], [4], [3, 5]]);
  expect(await Promise.all(results)).toEqual([-1, -2, -3, -4, -5]);
});

test('a failure reaches every item of its batch, and no other', async () => {
  const { batches, untilStarted } = held();
  const failing = Promise.allSettled([batches.add(1), batches.add(2)]);
  const first = await untilStarted(1);
  const later = batches.add(3);
  first.reject(new Error('down'));
  (await untilStarted(2)).end();

  expect((await failing).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  expect(await later).toBe(-3);
});

test('with a limit to its patience, a batch that hangs holds up only itself', async () => {
  const { batches, untilStarted } = held(1);
  const hung = batches.add(1);
  const first = await untilStarted(1);
  const later = batches.add(2);
  (await untilStarted(2)).end();
  expect(await later).toBe(-2);
  first.end();
  expect(await hung).toBe(-1);
});
