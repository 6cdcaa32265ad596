import { PlaneTracker } from '@rookery/connectors/plane';
import { trackerContract } from '@rookery/connectors/tracker/test-support';
import { trackerPolicySchema } from '@rookery/schemas';
import { type ApiFault, cast, startSimulator } from '@rookery/simulator';
import { runCli } from '../support/build';

const sim = await startSimulator();
afterAll(() => sim.close());
const { project } = sim.plane;

const plane = (policy = {}, settings = {}) =>
  new PlaneTracker(
    { ...sim.plane.settings, ...settings },
    trackerPolicySchema.parse({ ...project, ...policy }),
  );
const see = (item: string) => sim.plane.items().find(({ id }) => id === item)!;

trackerContract(() => ({
  tracker: plane(),
  see,
  states: { working: 'Doing', review: 'Peer review', done: 'Shipped', dropped: 'Abandoned' },
}));

test('a state may be chosen by name, in any case', async () => {
  const tracker = plane({ states: { done: ' peer REVIEW ' } });
  const item = await tracker.create({ key: 'named', title: 'Named', paragraphs: [] });
  await tracker.advance(item, 'done');
  expect(see(item).history).toEqual(['Ideas', 'Peer review']);
});

test.each([
  [
    { states: { done: 'Finished' } },
    {},
    'coding.tracker.states.done to one of: Ideas, Next, Doing',
  ],
  [{ project: cast.tenantId }, {}, 'no such project'],
  [{}, { PLANE_API_KEY: 'wrong' }, 'refuses PLANE_API_KEY'],
])('with %j and %j, an operator is told what to mend', async (policy, settings, words) => {
  await expect(plane(policy, settings).verify()).rejects.toMatchObject({
    kind: 'operator',
    message: expect.stringContaining(words),
  });
});

test.each<[ApiFault, object]>([
  [
    { kind: 'rate-limit', retryAfterSeconds: 7 },
    { kind: 'retry', details: { retryAfterMs: 7000 } },
  ],
  [{ kind: 'lost-answer' }, { kind: 'uncertain' }],
  [{ kind: 'error', status: 502 }, { kind: 'uncertain' }],
  [{ kind: 'error', status: 400 }, { kind: 'permanent' }],
])('%j is read as %j', async (fault, failure) => {
  sim.faults.add({ operation: 'plane.createItem', fault });
  const item = { key: JSON.stringify(fault), title: 'Faulty', paragraphs: [] };
  await expect(plane().create(item)).rejects.toMatchObject(failure);
});

test("setup reads the settings from a page's address", async () => {
  const [good, bad] = await Promise.all([
    runCli([
      'setup',
      'plane',
      '--json',
      `https://plane.co.test/co-test/projects/${project.project}/issues/?a=b`,
    ]),
    runCli(['setup', 'plane', 'https://plane.co.test/co-test/projects/ENG']),
  ]);
  expect(JSON.parse(good.stdout)).toEqual({
    coding: { tracker: project },
    apiUrl: 'https://plane.co.test',
  });
  expect(bad).toMatchObject({ status: 2, stderr: expect.stringContaining('projects/UUID') });
});
