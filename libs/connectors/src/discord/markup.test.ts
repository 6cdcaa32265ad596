import fc from 'fast-check';
import { addressesBot, bodyOf, type Message } from './messages';
import { referenceLine, renderForDiscord } from './render';

const bot = { id: '1', username: 'Rookery' };
const read = (content: string, mentions = [bot]) => bodyOf({ content, mentions } as Message, '1');
const rendered = (lines: string[]) =>
  renderForDiscord({ lines: lines.map((line) => [line]) }, 'key');

// prettier-ignore
const tricky = fc.constantFrom(
  '<@1>', '<@!1>', '<@1|', '<@&2>', '@everyone', '`', '```', '\\', '<', '>', '&', '*', '[a](https://co.test)',
  '<https://co.test>', '<:ok:3>', '1.', ' ', '\n', '😀', 'a',
);
const texts = fc.string({ unit: tricky, maxLength: 30, size: 'max' });

test('no text addresses the bot unless Discord says that it is mentioned', () => {
  expect(addressesBot(read('<@1> help'))).toBe(true);
  fc.assert(
    fc.property(texts, (text) => !addressesBot(read(text, []))),
    { seed: 1, numRuns: 500 },
  );
});

test('any words that are sent read back as those words, and as no markup', () => {
  fc.assert(
    fc.property(texts, (text) => {
      const content = rendered([text]).content.replace(referenceLine('key'), '');
      const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
      expect(read(content).text).toBe(escaped);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a message of any length fits, and ends with its reference', () => {
  const line = fc.tuple(texts, fc.nat(40)).map(([text, times]) => text.repeat(times));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 40, size: 'max' }), (lines) => {
      const { content } = rendered(lines);
      expect(content.length).toBeLessThanOrEqual(2000);
      expect(content.endsWith(referenceLine('key'))).toBe(true);
    }),
    { seed: 1, numRuns: 50 },
  );
});
