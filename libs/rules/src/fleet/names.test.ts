import { givenName, nameFault, namesMentioned, numberNamed } from './names';

test('every task has a name of its own, which leads back to it', () => {
  const names = Array.from({ length: 6000 }, (_, index) => givenName(index + 1));
  expect(names[0]).toBe('swift-fox');
  expect(new Set(names).size).toBe(names.length);
  for (const number of [1, 77, 1763, 1764, 5999, 9_000_000])
    expect(numberNamed(givenName(number))).toBe(number);
});

test("a chosen name is plain, and no other task's", () => {
  for (const name of [
    'a',
    '1st',
    'two words',
    '<b>',
    'a--b',
    'w'.repeat(33),
    'swift-fox',
    'swift-fox-2',
  ])
    expect(nameFault(name, 2)).toBeDefined();
  expect([nameFault('docs-bot'), nameFault('swift-fox', 1)]).toEqual([undefined, undefined]);
});

test('an address is no mention', () => {
  expect(namesMentioned('@Swift-Fox, ask ann@co.test (@pal).')).toEqual(['swift-fox', 'pal']);
});
