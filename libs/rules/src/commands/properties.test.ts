import type { Command, Platform } from '@rookery/schemas';
import fc from 'fast-check';
import { plainText } from '.';
import { read } from './test-support/read';

const settings = { seed: 20261104, numRuns: 500 };
const platform = fc.constantFrom<Platform>('slack', 'teams');
const address = fc.constantFrom('ann@co.test', "o'neil@co.test", 'bob.ray+ops@partner.test');
const verb = fc.constantFrom('add', 'please invite', 'remove', 'could you kick');
const word = fc.constantFrom(
  ...'add remove give access not cc and to from Design for 2 weeks until Friday thanks me'.split(
    ' ',
  ),
  ...', ; . ( ) - \n status cancel Bob because'.split(' '),
);
const markup = fc.constantFrom(
  ...'<at> </at> <a </a> <blockquote> <@U1> <mailto: <!here> &amp; &#0; | < > ~ ` @ \uE000'.split(
    ' ',
  ),
);
const words = (...parts: fc.Arbitrary<string>[]) =>
  fc.array(fc.oneof(...parts), { maxLength: 8 }).map((list) => list.join(' '));
const sentence = fc.tuple(verb, address, words(word, address)).map((parts) => parts.join(' '));

const emailsOf = (command: Command) =>
  ('people' in command ? command.people : []).flatMap((one) => ('email' in one ? [one.email] : []));

test('any input gets an answer', () => {
  const noise = words(word, address, markup, fc.string({ unit: 'binary' }));
  fc.assert(
    fc.property(platform, noise, fc.option(noise, { nil: undefined }), (platform, text, html) => {
      expect(read({ platform, text, html })).toHaveProperty('intent');
      expect(plainText({ platform, text, html })).not.toContain('\uE000');
    }),
    settings,
  );
});

test('every address returned was typed, whole, outside quotes', () => {
  fc.assert(
    fc.property(platform, sentence, words(word, verb), (platform, own, other) => {
      const quote = `${other.replaceAll('\n', '')} add eve@other.test`;
      const quoted = platform === 'slack' ? `&gt; ${quote}\n` : `<blockquote>${quote}</blockquote>`;
      const command = read({ platform, text: quoted + own });
      expect(own.split(' ')).toEqual(expect.arrayContaining(emailsOf(command)));
      expect(command).toEqual(read({ platform, text: own }));
    }),
    settings,
  );
});

test('case and spacing do not change the reading', () => {
  const essence = (command: Command) => ({
    intent: command.intent,
    emails: emailsOf(command),
    limit: 'limit' in command ? command.limit : undefined,
    team: 'team' in command ? command.team?.toLowerCase() : undefined,
  });
  const space = fc.constantFrom('  ', '\u00A0', '\t', ' \u200B');
  fc.assert(
    fc.property(platform, sentence, space, (platform, text, space) => {
      const variant = text.toUpperCase().replaceAll(' ', space).replaceAll('\n', '\r\n');
      expect(essence(read({ platform, text: variant }))).toEqual(essence(read({ platform, text })));
    }),
    settings,
  );
});

test('a stated limit never becomes lasting access', () => {
  const limit = fc.constantFrom('for 3 days', 'until Friday', 'until whenever', 'temporarily');
  fc.assert(
    fc.property(words(word), limit, words(word), (before, limit, after) => {
      const command = read(`add ann@co.test ${before} ${limit} ${after}`);
      expect(command.intent === 'add' && !command.limit).toBe(false);
    }),
    settings,
  );
});
