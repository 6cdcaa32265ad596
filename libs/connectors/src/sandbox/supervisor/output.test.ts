import fc from 'fast-check';
import { BoundedOutput } from './output';

function collect(chunks: string[], limit?: number): string {
  const output = new BoundedOutput(limit);
  for (const chunk of chunks) output.add(chunk);
  return output.text();
}

test('keeps all that fits, and otherwise whole characters from both ends', () => {
  const chunk = fc.string({
    unit: fc.constantFrom('a', 'é', '語', '🐦'),
    maxLength: 90,
    size: 'max',
  });
  fc.assert(
    fc.property(fc.array(chunk), (chunks) => {
      const [whole, text] = [chunks.join(''), collect(chunks, 300)];
      if (Buffer.byteLength(whole) <= 300) return expect(text).toBe(whole);

      const [head = '', leftOut, tail = ''] = text.split(/\n\[(\d+) bytes of output left out\]\n/);
      expect([whole.startsWith(head), whole.endsWith(tail)]).toEqual([true, true]);
      expect(Buffer.byteLength(head + tail) + Number(leftOut)).toBe(Buffer.byteLength(whole));
      expect(Buffer.byteLength(text)).toBeLessThanOrEqual(300);
    }),
  );
});

test.each([
  ['a colour split between chunks', ['a\x1b[3', '8;5;1mb\x1b(B\x1b[m']],
  ['a title', ['a\x1b]0;title\x07b']],
  ['a link', ['\x1b]8;;file:///x\x1b\\a\x1b]8;;\x1b\\b']],
  ['NULs and a last escape', ['a\0\0b\x1b']],
])('removes %s', (_case, chunks) => expect(collect(chunks)).toBe('ab'));
