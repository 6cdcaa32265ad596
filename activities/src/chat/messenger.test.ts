import { Messenger } from './messenger';

afterEach(() => import.meta.jest.restoreAllMocks());

test('an attempt that froze while it read a card does not draw that old state', async () => {
  const drawn: string[] = [];
  const slack = { update: async (_ref, { card }) => void drawn.push(card.title) };
  const ref = { place: { platform: 'slack', channel: 'C1' }, id: '1' };
  let title = 'Waiting';

  await new Messenger({ slack }, undefined).keepCurrent('card', {
    async read() {
      const card = { title, buttons: [] };
      const woken = Date.now() + 20_000;
      if (title === 'Waiting') import.meta.jest.spyOn(Date, 'now').mockReturnValue(woken);
      title = 'Approved';
      return { card, ref };
    },
  });
  expect(drawn).toEqual(['Approved']);
});
