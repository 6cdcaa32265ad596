import fc from 'fast-check';
import { JsonSplitter } from './json-splitter';
import { Skip } from './source';

function split(json: string, chunkSize: number) {
  const splitter = new JsonSplitter(([key, index]) => {
    if (key !== undefined && key !== 'items') return 'pass';
    return index === undefined ? 'enter' : 'take';
  });
  const pieces = [];
  for (let at = 0; at < json.length; at += chunkSize) {
    pieces.push(...splitter.push(json.slice(at, at + chunkSize)));
  }
  return { pieces: pieces.map(({ json }) => json), unfinished: splitter.unfinished };
}

test('it finds the values that JSON.parse does, wherever the chunks end', () => {
  const sizes = fc.integer({ min: 1, max: 40 });
  fc.assert(
    fc.property(fc.jsonValue(), fc.array(fc.jsonValue()), sizes, (other, items, size) => {
      const json = JSON.stringify({ other, items, last: other }, null, size % 3);
      const { pieces, unfinished } = split(json, size);
      expect(pieces.map((piece) => JSON.parse(piece as string))).toEqual(JSON.parse(json).items);
      expect([unfinished, split(json.slice(0, -1), size).unfinished]).toEqual([false, true]);
    }),
    { seed: 1 },
  );
});

test('a value that is too large or too deep costs only itself', () => {
  const json = `{"items":["${'x'.repeat(1 << 20)}",${'['.repeat(99)}${']'.repeat(99)},7]}`;
  expect(split(json, 1 << 16).pieces).toEqual([
    new Skip('larger than 1 MiB'),
    new Skip('nested too deeply'),
    '7',
  ]);
});
