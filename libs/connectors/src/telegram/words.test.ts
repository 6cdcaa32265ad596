import fc from 'fast-check';
import { renderForTelegram } from './render';
import type { Message } from './updates';
import { ownWords } from './words';

const unit = fc.constantFrom('😀', '@ann', '/start', '<', ' ', '\n', 'a');
const texts = fc.string({ unit, minLength: 1, maxLength: 20 });
const DISOWNED = ['blockquote', 'strikethrough'];
const types = fc.constantFrom('bold', 'mention', 'pre', ...DISOWNED);

test('what is quoted or struck out is dropped with all that it holds, and nothing else is', () => {
  const stretches = fc.array(fc.record({ text: texts, types: fc.array(types, { maxLength: 3 }) }));
  fc.assert(
    fc.property(stretches, (all) => {
      let text = '';
      const entities = all.flatMap((stretch) => {
        const span = { offset: text.length, length: stretch.text.length };
        text += stretch.text;
        return stretch.types.map((type) => ({ type, ...span }));
      });
      const own = all.filter((stretch) => !stretch.types.some((type) => DISOWNED.includes(type)));
      const read = ownWords({ text, entities: entities.reverse() } as Message);
      expect(read.map((piece) => piece.text).join('')).toBe(own.map((one) => one.text).join(''));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a message of any length fits, holds its entities, and mentions nobody', () => {
  const line = fc.tuple(texts, fc.nat(200)).map(([text, times]) => [{ bold: text.repeat(times) }]);
  fc.assert(
    fc.property(fc.array(line, { maxLength: 60, size: 'max' }), (lines) => {
      const { text, entities } = renderForTelegram({ lines }, 'UTC');
      expect(text.length).toBeLessThanOrEqual(4096);
      expect(text).not.toMatch(/(?<!\w)@\w/);
      const outside = entities.filter(({ offset, length }) => offset + length > text.length);
      expect(outside).toEqual([]);
    }),
    { seed: 1, numRuns: 30 },
  );
});
