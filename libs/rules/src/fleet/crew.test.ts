import type { Crew, Landing } from '@rookery/schemas';
import fc from 'fast-check';
import { claim, isBehindOn, land, memberOf, release, repositoryPath } from './claims';
import { join, leave, post } from './crew';

const empty: Crew = { repositoryName: 'api', branch: 'b', members: [], landings: [], board: [] };
const crewOf = (size: number): Crew =>
  Array.from({ length: size }).reduce<Crew>((crew, _, task) => join(crew, task, task), empty);

test('whatever they want and in whichever order they move, all finish and no file has two holders', () => {
  const wishes = fc.array(fc.subarray([...'abcd'], { minLength: 1 }), { maxLength: 4 });
  const schedule = fc.array(fc.nat(), { maxLength: 40 });
  fc.assert(
    fc.property(fc.array(wishes, { minLength: 2, maxLength: 5 }), schedule, (plans, order) => {
      let crew = crewOf(plans.length);
      const left = plans.map((plan) => [...plan]);
      const inTurn = Array.from({ length: 200 }, (_, index) => index);
      for (const task of [...order, ...inTurn].map((each) => each % plans.length)) {
        const [paths] = left[task];
        crew =
          paths && !memberOf(crew, task)?.mustYield
            ? claim(crew, task, paths)
            : release(crew, task);
        if (memberOf(crew, task)?.wants.length === 0) left[task].shift();
        const held = crew.members.flatMap(({ holds }) => holds);
        expect(new Set(held).size).toBe(held.length);
      }
      expect(left.flat()).toEqual([]);
    }),
    { seed: 20261224, numRuns: 100 },
  );
});

test('a claim is all or nothing, covers what is beneath it, and lapses with its holder', () => {
  const crew = claim(crewOf(2), 0, ['src']);
  expect(memberOf(claim(crew, 1, ['a', 'src/b']), 1)).toMatchObject({
    holds: [],
    wants: ['a', 'src/b'],
  });
  expect(memberOf(claim(crew, 1, ['src2']), 1)?.holds).toEqual(['src2']);
  expect(claim(crew, 1, ['src'], [0]).members.map(({ holds }) => holds)).toEqual([[], ['src']]);
});

test('a landing counts once, frees its files, and puts the others behind on them', () => {
  const landing = { key: 'k', task: 0, paths: ['a'] } as Landing;
  const attempt = (before: Crew): Crew => land(claim(before, 0, ['a']), landing);
  const crew = attempt(attempt(crewOf(2)));
  expect([crew.landings.length, memberOf(crew, 0)?.holds]).toEqual([1, []]);
  const behind = (task: number, path: string) => isBehindOn(crew, task, [path]);
  expect([behind(1, 'a'), behind(1, 'b'), behind(0, 'a')]).toEqual([true, false, false]);
});

test('the log is trimmed without crowding out a decision, and goes with the last agent', () => {
  const entry = { agent: 0, by: 'a', text: '', at: 0 };
  let crew = post(crewOf(2), { ...entry, key: 'd', kind: 'decision' });
  for (let line = 0; line < 60; line++)
    crew = post(crew, { ...entry, key: `${line}`, kind: 'log' });
  expect(crew.board.slice(0, 2).map(({ key }) => key)).toEqual(['d', '10']);
  expect(leave(crew, 0)?.board).toHaveLength(51);
  expect(leave(leave(crew, 0)!, 1)).toBeUndefined();
});

test.each([
  ['./src//a/', 'src/a'],
  ['.', ''],
  ['../a', undefined],
  ['/etc', undefined],
])('the path %j is %j', (typed, path) => expect(repositoryPath(typed)).toBe(path));
