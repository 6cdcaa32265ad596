import { ProgressBar } from './progress-bar';

function writesTo(isTTY: boolean): string[] {
  const writes: string[] = [];
  const bar = new ProgressBar({ isTTY, write: (text) => writes.push(text) });
  for (const fraction of [0.5, 0.501, 1]) bar.show(fraction);
  bar.clear();
  return writes;
}

test('a terminal gets each new percentage, then a clean line', () => {
  expect(writesTo(true).map((text) => text.slice(-4))).toEqual([' 50%', '100%', '\r\x1b[K']);
});

test('a pipe gets nothing', () => expect(writesTo(false)).toEqual([]));
