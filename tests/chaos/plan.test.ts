import { Dice } from './dice';
import { STRIKES } from './faults/strikes';
import { JOBS } from './jobs';
import { plan, share } from './plan';

const steps = (seed: string, requests: number): string[] =>
  plan(share(JOBS, requests), new Dice(seed)).map((step) =>
    'strike' in step ? step.strike.name : `${step.job.name} ${step.index}`,
  );

it('follows from the seed alone', () => {
  expect(steps('1', 100)).toEqual(steps('1', 100));
  expect(steps('1', 100)).not.toEqual(steps('2', 100));
});

it('has every job and every aimed strike, even in the shortest run', () => {
  const aimed = STRIKES.filter(({ blind }) => !blind).map(({ name }) => name);
  const expected = [...JOBS.map(({ name }) => `${name} 0`), ...aimed];
  expect(steps('1', 10)).toEqual(expect.arrayContaining(expected));
  expect(steps('1', 10)).toHaveLength(10 + aimed.length);
});

it('has every strike three times in 1,000 requests', () => {
  const all = steps('1', 1000);
  for (const { name } of STRIKES) expect(all.filter((step) => step === name)).toHaveLength(3);
});
