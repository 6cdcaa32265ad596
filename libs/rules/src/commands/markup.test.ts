import type { MessageBody } from '@rookery/schemas';
import { MAX_PEOPLE, plainText, SELF } from '.';
import { gist, read, table } from './test-support/read';

const slack = (text: string, botId?: string): MessageBody => ({ platform: 'slack', text, botId });
const span = (name: string) => `<span itemtype="http://schema.skype.com/Mention">${name}</span>`;
const bot = { id: '28:bot', name: 'Rookery' };
const teams = (body: Partial<MessageBody>): MessageBody => ({
  platform: 'teams',
  text: '',
  botId: bot.id,
  mentions: [bot],
  ...body,
});

describe('Slack', () => {
  test.each(
    table(`
    <@UBOT> add <@U1> <@W2|bob> => add @U1 @W2
    add <@U1> <@UBOT> => add @U1
    <@UBOT>: *add* _<mailto:ann@|ann@>_ :pray: => add ann
    <@UBOT> add sean.o'<mailto:neil@|neil@> => add sean.o'neil
    <@UBOT> add <mailto:ann@|Ann Lee> => add ann
    <@UBOT> add ~<mailto:eve@|eve@>~ <mailto:ann@|ann@> => add ann
    <@UBOT> add ann@⏎&gt; and eve@ => add ann
    <@UBOT> add ann@⏎&gt;&gt;&gt; earlier:⏎add eve@ => add ann
    <@UBOT> add ann@ cc <!here> => add ann
    <@UBOT> ~add eve@~ => help
    <@UBOT> add <mailto:eve@|ann@> => unclear
    <@UBOT> add <https://other.test|ann@> => unclear
    <@UBOT> add <https://co.test/?user=ann@> => unclear
    <@UBOT> add &lt;@U1&gt; => unclear
    <@UBOT> add <!subteam^S1|@design> => unclear
    <@UBOT> add ann@ and <!channel> => unclear
    <@UBOT> add ann@, bob@ :x: => unclear
    <@UBOT> add <@UBOT> => unclear
    <@U1> add ann@ <@UBOT> => unclear`),
  )('%j is %s', (text, expected) => {
    expect(gist(read(slack(text, 'UBOT')))).toBe(expected);
  });

  test.each(
    table(`
    <@UBOT> add <@U1> => add @U1
    hi <@UBOT>, add <@U1> => add @U1
    add <@U1> and <@U2> => add @U1 @U2
    add:⏎<@U1>⏎<@U2> => add @U1 @U2
    @rookery add⏎<@U1> => add @U1
    @Rookery, add ann@ => add ann
    add ann@rookery.test => add ann@rookery.test`),
  )('with no bot id, %j is %s', (text, expected) => {
    expect(gist(read(slack(text)))).toBe(expected);
  });

  test('a channel link names a team', () => {
    expect(read(slack('add ann@co.test to <#C1|design>'))).toMatchObject({ team: 'Design' });
  });

  test('plain text shows names and link targets, and neither the bot nor quotes', () => {
    const text =
      '&gt; old\n<@UBOT> fix `a &amp;&amp; b` for <@U1|ann>, see <https://co.test/1|this>';
    const task = 'fix `a && b` for @ann, see this (https://co.test/1)';
    expect(plainText(slack(text))).toBe(task);
    expect(read(slack(text))).toEqual({ intent: 'code', task });
  });
});

describe('Teams', () => {
  test('names split over several tags are one person, and the bot is removed whole', () => {
    const body = teams({
      text: '<at>Rookery</at> <at>Bot</at> add <at>Ann</at>&nbsp;<at>Lee</at> <at>Bob</at>',
      mentions: [
        bot,
        { id: bot.id, name: 'Bot' },
        { id: '29:ann', name: 'Ann' },
        { id: '29:ann', name: 'Lee' },
        { id: '29:bob', name: 'Bob' },
      ],
    });
    expect(read(body)).toEqual({
      intent: 'add',
      people: [
        { mention: '29:ann', name: 'Ann Lee' },
        { mention: '29:bob', name: 'Bob' },
      ],
      text: 'add @Ann Lee @Bob',
    });
  });

  test('without entities, a name stands for its id', () => {
    expect(read('add <at>Ann Lee</at> and me')).toMatchObject({
      people: [{ mention: 'Ann Lee', name: 'Ann Lee' }, { mention: SELF }],
    });
  });

  test('a pasted contact gives its address from the HTML, and a question without it', () => {
    const text = '<at>Rookery</at> add Ann Lee';
    const html = `<p>${span('Rookery')}&nbsp;add <a href="mailto:Ann@co.test">Ann Lee</a></p>`;
    expect(read(teams({ text, html }))).toMatchObject({
      people: [{ email: 'ann@co.test' }],
      text: 'add Ann Lee <Ann@co.test>',
    });
    expect(read(teams({ text })).intent).toBe('unclear');
  });

  test.each(
    table(`
    <p>add</p><ul><li><p>ann@</p></li><li>bob@</li></ul> => add ann bob
    add ann@co.test<br>bob@ => add ann bob
    add <table><tr><td>Ann</td><td>ann@</td></tr><tr><td>Bob</td><td>bob@</td></tr></table> => add ann bob
    add <b>ann</b>@co.test => add ann
    add &lt;ann@co.test&gt;, <bob@> => add ann bob
    add <a href="mailto:ann%40co.test?subject=Hi">ann@co.test</a> => add ann
    add <s>eve@co.test</s> ann@ => add ann
    add <span style="text-decoration: line-through">eve@co.test</span> ann@ => add ann
    add ann@co.test<blockquote itemtype="http://schema.skype.com/Reply"><p>add eve@</p></blockquote> => add ann
    <quoted messageId="1"/> add ann@ => add ann
    <p>&gt; add eve@co.test</p><p>add ann@co.test</p> => add ann
    add them<blockquote>eve@co.test</blockquote> => unclear
    add <a href="mailto:eve@">Ann (ann@)</a> => unclear
    add <a href="mailto:ann@,eve@">Ann</a> => unclear
    why does this fail?<pre><code>add ann@co.test</code></pre> => unclear`),
  )('the HTML %j is %s', (html, expected) => {
    const whole = `${span('Rookery')} ${html.replaceAll('@</', '@co.test</')}`;
    expect(gist(read(teams({ html: whole })))).toBe(expected);
  });

  test.each([[[]], [[{ id: '29:eve', name: 'Eve' }]]])(
    'a mention in a quote does not shift the others (its entities: %j)',
    (quoted) => {
      const html = `<blockquote>${span('Eve')}</blockquote>${span('Rookery')} add ${span('Ann')}`;
      const mentions = [...quoted, bot, { id: '29:ann', name: 'Ann' }];
      expect(gist(read(teams({ html, mentions })))).toBe('add @29:ann');
    },
  );

  test.each([
    ['has no entity', []],
    ["meets another person's entity", [{ id: '29:eve', name: 'Eve' }]],
    ['is a channel', [{ id: '19:general@thread.tacv2', name: 'Ann' }]],
  ])('a tag that %s is asked about', (_, others) => {
    const body = teams({ text: '<at>Rookery</at> add <at>Ann</at>', mentions: [bot, ...others] });
    expect(read(body)).toEqual({ intent: 'unclear', question: expect.stringContaining('@Ann') });
  });
});

describe('characters', () => {
  test.each([
    ['zero-width', 'a\u200Bdd an\u200Dn@co.test\uFEFF', 'add ann'],
    ['bidi embedding', 'add \u202Aann@co.test\u202C', 'add ann'],
    ['bidi override', 'add \u202Enna@co.test', 'unclear'],
    ['full-width', 'ａｄｄ\u3000ａｎｎ＠ｃｏ．ｔｅｓｔ，bob@co.test', 'add ann bob'],
    ['no-break space and CRLF', 'add\u00A0ann@co.test\r\nbob@co.test', 'add ann bob'],
    ['decomposed', 'add mu\u0308ller@co.test', 'add müller'],
    ['forged marker', 'add \uE0000\uE001', 'unclear'],
  ])('%s', (_, text, expected) => {
    expect(gist(read(text))).toBe(expected);
  });
});

describe('size', () => {
  const addresses = (count: number) => Array.from({ length: count }, (_, n) => `p${n}@co.test`);
  const refusal = (limit: string) => ({ question: expect.stringContaining(limit) });

  test('50 people are taken, however often they are repeated, and 51 are not', () => {
    const fifty = addresses(MAX_PEOPLE).join(', ');
    expect(read(`add ${fifty}, ${fifty}`)).toHaveProperty('people.length', 50);
    expect(read(`add ${addresses(51).join(', ')}`)).toMatchObject(refusal('50'));
  });

  test('an overlong message is refused', () => {
    expect(read('a'.repeat(40_000))).toMatchObject(refusal('40,000'));
    expect(read(teams({ html: 'a'.repeat(200_001) }))).toMatchObject(refusal('200,000'));
  });

  test('absurdly nested HTML is refused, not read in part', () => {
    const html = `add ann@co.test ${'<b>'.repeat(1000)}never mind`;
    expect(read(teams({ html }))).toMatchObject(refusal('formatting'));
  });
});
