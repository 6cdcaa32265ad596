import { Window } from './window';
import { within } from './within';

const never = new Promise(() => undefined);

it('has room only when earlier work has ended', async () => {
  const window = new Window(60_000);
  const work = Promise.withResolvers<string>();
  window.add(never);
  window.add(work.promise);
  const room = window.fewerThan(2).then(() => 'room');

  expect(await within(20, room)).toBeUndefined();
  work.resolve('done');
  expect(await room).toBe('room');
});

it('does not wait for ever for work that is lost', async () => {
  const window = new Window(10);
  window.add(never);
  await expect(window.fewerThan(1)).resolves.toBeUndefined();
});
