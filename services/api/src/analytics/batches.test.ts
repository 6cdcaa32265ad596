import { Batches } from './batches';

test('what comes during a batch forms the next, and keys do not wait for each other', async () => {
  const handled = [];
  const batches = new Batches(async (items) => void handled.push(items));
  await Promise.all([
    batches.add('a', 1),
    batches.add('a', 2),
    batches.add('b', 3),
    batches.add('a', 4),
  ]);
  await batches.add('a', 5);
  expect(handled).toEqual([[1], [3], [2, 4], [5]]);
});

test('a failure reaches every item of its batch, and no other', async () => {
  const batches = new Batches(async (items) => {
    if (items.includes(2)) throw new Error('down');
  });
  const results = await Promise.allSettled([1, 2, 3].map((item) => batches.add('a', item)));
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'rejected']);
  await expect(batches.add('a', 4)).resolves.toBeUndefined();
});
