import fc from 'fast-check';
import { Dice } from './dice';
import type { JourneyRecord } from './record';
import { coverageOf } from './report/coverage';
import { verdictText } from './report/text';
import { play, type Script } from './test-support/world';

const SEEDS = Array.from({ length: 40 }, (_, at) => at);
const actionsOf = ({ steps }: JourneyRecord) =>
  steps.map(({ transition }) => transition.action).join(' ');
const pathOf = ({ steps }: JourneyRecord) =>
  steps.map(({ actor, transition }) => `${actor}${transition.line}`).join(' ');
const fails = () => {
  throw new Error('Broken.');
};

const LOOPS = 'S  a  ->  S\nS  b  ->  S\nS  c  ->  S';
const MAZE = `S  long  =>  A
A  on  =>  B
B  in  =>  Goal
S  short  ->  C
C  [Open]  through  ->  Goal
C  back  ->  S
S  fall  ->  Pit`;

const REQUESTER = `Idle  Ask  ->  Waiting
Waiting  [Open]  Cancel  ->  Idle
Waiting  [Approved]  Smile  ->  Idle
Waiting  [Rejected]  Frown  ->  Idle`;
const APPROVER = `In  [Any open]  Look  ->  Reading
Reading  [Open]  Approve  ->  Done
Reading  [Open]  Reject  ->  Done
Reading  [Approved]  Nod  ->  Done
Reading  [Rejected]  Sigh  ->  Done
Reading  [Cancelled]  Shrug  ->  Done
Done  ->  In`;

/** To nod, both approvers must be reading one request, and its requester must not cancel it first. */
const approvals: Script = {
  actors: { R: REQUESTER, S: REQUESTER, A: APPROVER, B: APPROVER },
  functions() {
    const requests: { state: string }[] = [];
    const own: Record<string, { state: string }> = {};
    const oldest = () => requests.find(({ state }) => state === 'Open');
    const is = (state: string) => (me: string) => own[me].state === state;
    const make = (state: string) => (me: string) => (own[me].state = state);
    return {
      ...Object.fromEntries(
        ['Open', 'Approved', 'Rejected', 'Cancelled'].map((name) => [name, is(name)]),
      ),
      ...{ Approve: make('Approved'), Reject: make('Rejected'), Cancel: make('Cancelled') },
      Ask: (me) => requests.push((own[me] = { state: 'Open' })),
      Look: (me) => (own[me] = oldest()!),
      'Any open': () => oldest() !== undefined,
    };
  },
};

test.each(['untried-first', 'random', 'full-coverage'] as const)(
  '%s: the seed settles the steps, however long each takes',
  async (strategy) => {
    const jitter = new Dice(99);
    const paths = new Set<string>();
    for (const seed of SEEDS.slice(0, 10)) {
      const quick = await play(approvals, { strategy, seed });
      const slow = await play(
        { ...approvals, delay: () => jitter.next() * 5000 },
        { strategy, seed },
      );
      expect(pathOf(slow)).toBe(pathOf(quick));
      paths.add(pathOf(quick));
    }
    expect(paths.size).toBeGreaterThan(5);
  },
);

test('the steps of a seed are the same on every machine', async () => {
  const walked = await play(
    { actors: { A: LOOPS, B: LOOPS } },
    { strategy: 'random', seed: 42, maxSteps: 6 },
  );
  expect(pathOf(walked)).toBe('B2 B3 A2 A2 B2 A3');
});

test('untried-first tries everything before it repeats, and random does not', async () => {
  const distinct = async (strategy: 'untried-first' | 'random') => {
    const walks = SEEDS.map((seed) =>
      play({ actors: { A: LOOPS } }, { strategy, seed, maxSteps: 3 }),
    );
    return new Set((await Promise.all(walks)).map((each) => coverageOf(each)[0].taken));
  };
  expect(await distinct('untried-first')).toEqual(new Set([3]));
  expect(await distinct('random')).toEqual(new Set([1, 2, 3]));
});

describe('shortest-path', () => {
  const toGoal = (script: Partial<Script>, seed: number) =>
    play(
      { actors: { A: MAZE, B: LOOPS }, stopAt: { A: 'Goal' }, ...script },
      { strategy: 'shortest-path', seed },
    );

  test.each(SEEDS.slice(0, 5))(
    'goes straight there, with help or by a detour (seed %i)',
    async (seed) => {
      expect(actionsOf(await toGoal({}, seed))).toBe('short through');

      let open = false;
      const helped = await toGoal(
        { functions: () => ({ Open: () => open, b: () => (open = true) }) },
        seed,
      );
      expect(actionsOf(helped)).toMatch(/^short ([ac] )*b through$/);

      const shut = await toGoal({ functions: () => ({ Open: () => false }) }, seed);
      expect(actionsOf(shut)).toMatch(/ back long on in$/);
      expect(shut).toMatchObject({ stop: 'done', failures: [] });
    },
  );
});

test('happy-path takes only =>, goes once round a cycle, and fails if it is held up', async () => {
  const strategy = 'happy-path';
  expect(actionsOf(await play({ actors: { A: MAZE } }, { strategy }))).toBe('long on in');
  expect(
    actionsOf(await play({ actors: { A: 'S  a  =>  T\nT  b  =>  S\nT  c  ->  S' } }, { strategy })),
  ).toBe('a b');
  const held = await play(
    { actors: { A: 'S  [No]  a  =>  T\nS  b  ->  T' }, functions: () => ({ No: () => false }) },
    { strategy },
  );
  expect(held.failures).toMatchObject([{ message: 'Nobody can move: A is at "S".' }]);
});

describe('full-coverage', () => {
  async function expectCovered(script: Script, maxSteps: number) {
    for (const seed of SEEDS) {
      const walked = await play(script, { strategy: 'full-coverage', seed, maxSteps });
      const missed = coverageOf(walked).flatMap(({ rows }) =>
        rows.flatMap(({ whyNot }) => whyNot ?? []),
      );
      expect({ seed, stop: walked.stop, missed }).toEqual({ seed, stop: 'done', missed: [] });
    }
  }

  test('opens conditions that depend on other actors', () => expectCovered(approvals, 220));

  test('starts afresh after an end state', () => expectCovered({ actors: { A: MAZE } }, 30));

  test.each([
    ['another actor', { A: 'S  [Full]  pay  ->  T', B: 'S  add  ->  S\nS  look  ->  S' }],
    ['the actor itself', { A: 'S  [Full]  pay  ->  T\nS  add  ->  S\nS  look  ->  S', B: LOOPS }],
  ])('opens one that needs %s to do a thing ten times', (_, actors) => {
    const functions = () => {
      let items = 0;
      return { add: () => items++, Full: () => items >= 10 };
    };
    return expectCovered({ actors, functions }, 400);
  });

  test('starts afresh when an early choice has shut a condition for good', () => {
    const functions = () => {
      let isMember = false;
      return { join: () => (isMember = true), Guest: () => !isMember, Member: () => isMember };
    };
    const model = 'S  join  ->  T\nS  skip  ->  T\nT  [Guest]  a  ->  T\nT  [Member]  b  ->  T';
    return expectCovered({ actors: { A: model }, functions }, 1000);
  });

  test('covers any model that has no conditions', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.nat(), fc.nat(7)), { minLength: 1, maxLength: 20 }),
        fc.nat(),
        async (pairs, seed) => {
          const states = [0];
          const rows = pairs.map(
            ([from, to], at) =>
              `s${states[from % states.length]}  a${at}  ->  s${(states.push(to), to)}`,
          );
          const walked = await play(
            { actors: { A: rows.join('\n') } },
            { strategy: 'full-coverage', seed },
          );
          expect(coverageOf(walked)[0].taken).toBe(rows.length);
        },
      ),
      { seed: 7, numRuns: 200 },
    ));

  test('fails, and says what it could not reach and why', async () => {
    const model = 'S  a  ->  S\nS  [Never]  b  ->  T\nT  c  ->  S\nX  d  ->  X';
    const walked = await play(
      { actors: { A: model }, functions: () => ({ Never: () => false }) },
      { strategy: 'full-coverage' },
    );
    expect(walked.failures).toHaveLength(1);
    expect(verdictText(walked)).toContain(`Not taken:
  model 1, line 2:  S  [Never]  b  ->  T  ("Never" never held)
  model 1, line 3:  T  c  ->  S  (nobody came to "T")
  model 1, line 4:  X  d  ->  X  (no path leads from the start to "X")`);
  });
});

describe('a walk stops', () => {
  const LINE = 'S  a  ->  T\nT  b  ->  U\nU  c  ->  V';
  const endless = { actors: { A: LOOPS }, delay: () => 500 };

  test.each([
    ['when all are at an end', { actors: { A: LINE, B: LINE } }, {}, 'done', 6],
    ['at a named state', { actors: { A: LINE }, stopAt: { A: 'U' } }, {}, 'done', 2],
    [
      'at an end that is not the named state',
      {
        actors: { A: 'S  [No]  a  ->  T\nS  b  ->  U' },
        stopAt: { A: 'T' },
        functions: () => ({ No: () => false }),
      },
      {},
      'done',
      1,
    ],
    ['at the step cap', endless, { maxSteps: 7 }, 'step-cap', 7],
    ['at the time cap', endless, { maxTime: 3500 }, 'time-cap', 3],
    [
      'when only an endless actor is left, and waits',
      { actors: { A: LINE, B: 'S  [No]  x  ->  S' }, functions: () => ({ No: () => false }) },
      {},
      'done',
      3,
    ],
  ])('%s, and has passed', async (_, script, options, stop, length) => {
    expect(await play(script, options)).toMatchObject({ stop, steps: { length }, failures: [] });
  });

  test.each([
    ['S', 0],
    ['b', 2],
    ['U', 2],
  ])('at a failure in %s', async (name, length) => {
    const walked = await play({ actors: { A: LINE }, functions: () => ({ [name]: fails }) });
    expect(walked).toMatchObject({
      stop: 'failure',
      steps: { length },
      failures: [{ during: name }],
    });
  });

  test('later if it is told to go on, and a failed action does not move', async () => {
    const walked = await play(
      { actors: { A: LINE }, functions: () => ({ b: fails }) },
      { stopOnFailure: false, maxSteps: 4 },
    );
    expect([actionsOf(walked), walked.failures.length]).toEqual(['a b b b', 3]);
  });

  test('when its patience with a condition runs out', async () => {
    const script: Script = {
      actors: { A: 'S  [Ready]  a  ->  T' },
      functions: (now) => ({ Ready: () => now() > 1500 }),
    };
    expect(await play(script, { patience: 2000 })).toMatchObject({ stop: 'done', failures: [] });
    expect(await play(script, { patience: 1000 })).toMatchObject({
      stop: 'stuck',
      failures: { length: 1 },
    });
  });
});
