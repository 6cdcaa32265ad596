import { randomUUID } from 'node:crypto';
import type { Stage, Tracker } from '..';

export interface TrackerRig {
  tracker: Tracker;
  /** The item as a person sees it in the tracker, with any markup turned into what it shows. */
  see(item: string): { title: string; text: string; state: string; links: string[] };
  /** The name of the state that each stage should lead to. */
  states: Record<Stage, string>;
}

/** What every tracker must do. */
export function trackerContract(rig: () => TrackerRig): void {
  const open = (details = {}) =>
    rig().tracker.create({ key: randomUUID(), title: 'Fix login', paragraphs: [], ...details });

  test('makes one item for a key, however often it is asked', async () => {
    const { tracker } = rig();
    const key = randomUUID();
    expect(await tracker.find(key)).toBeUndefined();
    const item = await open({ key });
    expect([await open({ key }), await tracker.find(key)]).toEqual([item, item]);
    expect(await open()).not.toBe(item);
  });

  test('keeps text as text', async () => {
    const words = '<b onclick="x">&amp;</b> @everyone [a](b) 語';
    const seen = rig().see(await open({ title: words, paragraphs: [words, 'Second.'] }));
    expect(seen.title).toBe(words);
    expect(seen.text.split(/\n+/).filter(Boolean)).toEqual([words, 'Second.']);
  });

  test('takes a title of any length', async () => {
    const { title } = rig().see(await open({ title: '😀'.repeat(5000) }));
    expect(title).toMatch(/^(😀)+…?$/u);
  });

  test.each(['done', 'dropped'] as const)('moves an item through each stage to %s', async (end) => {
    const { tracker, see, states } = rig();
    const item = await open();
    for (const stage of ['working', 'review', end] as const) {
      await tracker.advance(item, stage);
      expect(see(item).state).toBe(states[stage]);
    }
  });

  test.each([
    ['review', 'working'],
    ['done', 'review'],
    ['done', 'dropped'],
    ['dropped', 'done'],
  ] as const)('leaves an item in %s when %s comes late', async (reached, late) => {
    const { tracker, see, states } = rig();
    const item = await open();
    await tracker.advance(item, reached);
    await tracker.advance(item, late);
    expect(see(item).state).toBe(states[reached]);
  });

  test('adds each link once', async () => {
    const { tracker, see } = rig();
    const item = await open();
    const [first, second] = ['https://forge.test/pull/1', 'https://forge.test/pull/2'];
    for (const url of [first, second, first]) await tracker.link(item, { url, title: 'Pull' });
    expect(see(item).links).toEqual([first, second]);
  });

  test('fails for good on an item that does not exist', async () => {
    const moving = rig().tracker.advance(randomUUID(), 'working');
    await expect(moving).rejects.toMatchObject({ name: 'ConnectorError', kind: 'permanent' });
  });

  test('names its states when it is verified', async () => {
    const { tracker, states } = rig();
    expect(await tracker.verify()).toContain(states.done);
  });
}
