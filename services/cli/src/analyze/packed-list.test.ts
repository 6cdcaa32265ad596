import { PackedList } from './packed-list';

test.each([0, 1000, 2500])('%d rows come back as they went in', (length) => {
  const rows = Array.from({ length }, (_, id) => ({ id: `é${id}`, replyTo: null }));
  const list = new PackedList<object>();
  for (const row of rows) list.push(row);
  expect([...list]).toEqual(rows);
});
