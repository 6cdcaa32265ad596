// Every conversation here is made up and model-labelled. They pin behaviour and measure nothing.
import { History, type LinkableMessage } from './history';
import { ReplyLinker } from './linker';

const MINUTE = 60_000;
const DAY = 24 * 60;

type Line = [minute: number, author: string, text: string, extra?: Partial<LinkableMessage>];

/** Each line's id is its position. */
function linkAll(...lines: Line[]): (string | null)[] {
  const linker = new ReplyLinker();
  return lines.map(([minute, author, text, extra], id) =>
    linker.link({ id: String(id), author, time: minute * MINUTE, text, ...extra }),
  );
}

it('untangles two conversations by the names that people type', () => {
  expect(
    linkAll(
      [0, 'ann', 'does anyone know why the nightly build fails?'],
      [1, 'bob', 'how do I get access to the billing dashboard?'],
      [2, 'cat', 'ann: the runner is out of disk'],
      [2, 'dan', 'bob, ask in the finance channel'],
      [3, 'ann', 'cat: thanks, clearing it'],
    ),
  ).toEqual([null, null, '0', '1', '2']);
});

it.each<[string, string, Partial<LinkableMessage>]>([
  ['a mention', 'the runner is out of disk', { mentions: ['U1'] }],
  ['a mention left in the text', '<@U1> the runner is out of disk', { mentions: ['U1'] }],
  ['a first name', 'Ann, the runner is out of disk', {}],
])('follows %s past a nearer question', (_, text, extra) => {
  const links = linkAll(
    [0, 'U1', 'does anyone know why the nightly build fails?', { authorName: 'Ann Lee' }],
    [1, 'U2', 'how do I get access to the billing dashboard?', { authorName: 'Bob Roy' }],
    [2, 'U3', text, extra],
  );
  expect(links[2]).toBe('0');
});

describe('in a quiet channel', () => {
  const question: Line = [0, 'ann', 'is the staging deploy finished?'];

  it.each<Line>([
    [2, 'bob', 'yes'],
    [120, 'bob', 'yes, it went out at ten'],
    [120, 'bob', 'the deploy is still running'],
    [300, 'bob', 'not yet, looking into it'],
    [2 * DAY, 'bob', 'yes, it finished on friday'],
  ])('links an answer after %d minutes (%s: %j)', (...answer) => {
    expect(linkAll(question, answer)).toEqual([null, '0']);
  });

  it.each<Line>([
    [30, 'bob', 'does anyone know where the expense policy is?'],
    [DAY, 'bob', 'hi everyone'],
    [DAY, 'bob', 'I am out of the office this afternoon for a dentist appointment'],
    [8 * DAY, 'bob', 'ann: yes'],
  ])('starts afresh after %d minutes (%s: %j)', (...other) => {
    expect(linkAll(question, other)).toEqual([null, null]);
  });
});

it('lets an explicit thread win, even one whose root it never saw', () => {
  expect(
    linkAll(
      [0, 'ann', 'is the deploy done?', { threadRoot: '0' }],
      [1, 'bob', 'ann: yes', { threadRoot: 'older' }],
    ),
  ).toEqual([null, 'older']);
});

it('looks past a notice', () => {
  expect(
    linkAll(
      [0, 'ann', 'is the deploy done?'],
      [1, 'U9', '<@U9> has joined the channel'],
      [1, 'bob', 'yes'],
    ),
  ).toEqual([null, null, '0']);
});

it('never links a repeated message to itself', () => {
  const line: Line = [0, 'ann', 'and the logs', { id: 'same' }];
  expect(linkAll(line, line)).toEqual([null, null]);
});

it('remembers a bounded window, and no text', () => {
  const history = new History();
  for (let id = 0; id < 1000; id++) {
    const message = { id: String(id), author: `person${id}`, time: id, text: 'marmalade' };
    history.append(history.read(message), history.turns.at(-1));
  }
  const remembered = JSON.stringify(history, (_, value) =>
    value instanceof Map ? [...value] : value,
  );
  expect(history.turns).toHaveLength(100);
  expect(remembered).toContain('person999');
  expect(remembered).not.toMatch(/marmalade|person[1-7]\d\d/);
});
