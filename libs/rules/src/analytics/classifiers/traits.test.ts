// Every line here is made up and model-labelled. They pin behaviour and measure nothing.
import { readTraits } from './traits';

describe('request', () => {
  it.each([
    'any update on the deploy',
    'is staging down',
    'anyone know why ci is red',
    'hey team, who owns the billing service',
    'how do i get vpn access',
    "what's the eta for the fix",
    'which branch should i use',
    'did the migration finish',
    'ok to merge?',
    'can someone review my pr',
    '<@U024BE7LH> could you take a look',
    'please rotate the staging credentials before friday, they leaked in the build logs',
    'ptal https://git.example.test/api/pull/7',
    'need help with the flaky login test',
    'We need to update the runbook.',
    'Someone should fix the nightly build',
    'let me know if thursday works',
    'send me the logs when you get a chance',
    "don't forget to update the changelog",
    'Thanks! Could you also bump the chart version?',
    'It fails with\n```\nTypeError: x is undefined\n```\nany ideas',
    'have you seen https://example.test/post?',
  ])('is found in %j', (text) => {
    expect(readTraits(text)).toMatchObject({ request: true });
  });

  it.each([
    '',
    '👍',
    '???',
    'thanks!',
    'thank you so much',
    'good morning everyone',
    'how are you all?',
    'lgtm',
    'review done',
    'deploy finished',
    'will do',
    'what a day',
    'sounds good to me',
    "I'll send the notes tomorrow",
    "i'll take a look and let you know",
    'I will schedule a call with the vendor to discuss it next week',
    'the meeting is on thursday',
    'yes, you can find it in the wiki',
    'The release went out this morning and the error rate looks normal.',
    'when the cache is cold the first call is slow',
    'not sure why that happened',
    'see https://example.test/search?q=deploy',
    'we use `a ? b : c` there',
    '> can you check the logs?\nchecked, nothing there',
    'the dialog says "are you sure?" twice',
    '```\nwhat is this?\n```',
  ])('is not found in %j', (text) => {
    expect(readTraits(text)).toMatchObject({ request: false, task: false });
  });

  it('is sure of plain cases, on the side of 0.5 that it chose', () => {
    const [asked, thanked] = [readTraits('can you review this?'), readTraits('thanks!')];
    expect(asked.requestConfidence).toBeGreaterThan(0.7);
    expect(thanked.requestConfidence).toBeLessThan(0.3);
    expect([asked.unsure, thanked.unsure]).toEqual([false, false]);
  });

  it('is found at the end of a long message', () => {
    expect(readTraits(`${'The job ran. '.repeat(500)}Can you check it?`).request).toBe(true);
  });
});

describe.each([
  {
    trait: 'task',
    present: [
      'can someone fix the build',
      'Ann, please update the docs',
      'we need to rotate the keys',
      'review please',
      'could you have a look at the alert?',
    ],
    absent: ['why is the build slow?', 'can you tell me where the docs are?', 'I fixed the build'],
  },
  {
    trait: 'hasOwner',
    present: [
      "I'll take it",
      'I’ll do it',
      'on it',
      'let me check',
      'Ann, please update the docs',
      'bob can you restart it',
      '@ann could you review?',
      'assigned to Priya',
      'Sam will handle the rollout',
    ],
    absent: [
      'can someone fix the build',
      'Team, please update the docs',
      '@here can anyone review?',
      'hey can you review this',
      'someone will fix it',
      'let me know',
      "I can't take this",
      'we need to fix this, cc @ann',
      'please write to ann@example.test',
    ],
  },
  {
    trait: 'hasDeadline',
    present: ['by Friday', 'need it eod', 'due March 3rd', 'before 5pm', 'within 2 hours'],
    absent: ['asap please', 'written by Ann', "see today's notes", 'it broke last friday'],
  },
  {
    trait: 'resolves',
    present: [
      'fixed',
      'Done!',
      'that worked, thanks',
      "let's go with option b",
      'We decided to keep Postgres.',
      'no worries, fixed in the last commit',
      'nvm, figured it out',
    ],
    absent: [
      'not fixed yet',
      "it isn't resolved",
      'is it fixed',
      'done?',
      'almost done',
      'will be done tomorrow',
      "I'll tell you when it's merged",
      'deployed but still failing',
      'well done',
      '> fixed\nnot for me',
    ],
  },
] as const)('$trait', ({ trait, present, absent }) => {
  it.each(present)('is found in %j', (text) => expect(readTraits(text)[trait]).toBe(true));
  it.each(absent)('is not found in %j', (text) => expect(readTraits(text)[trait]).toBe(false));
});

it.each([
  ['The deploy caused an outage. Rollback and redeploy!', ['deploys', 'incidents']],
  ['need VPN access for the sprint', ['access', 'planning']],
  ['see https://example.test/deploy and `test`', []],
  ['constructor __proto__', []],
])('finds the themes of %j', (text, themes) => {
  expect(readTraits(text).themes).toEqual(themes);
});
