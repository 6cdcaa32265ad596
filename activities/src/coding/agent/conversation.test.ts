import type { TranscriptEntry } from '@rookery/schemas';
import { newsOfFolder } from './conversation';

test('the model hears of each move to another folder, and of a move back, once', () => {
  const entries: TranscriptEntry[] = [
    { type: 'conversation', system: 'You work in /a/7', tools: [], briefing: '' },
  ];
  const told = ['/a/7', '/b/7', '/b/7', '/a/7', '/a/7', '/b/7'].map((folder) => {
    const text = newsOfFolder(entries, folder);
    if (text) entries.push({ type: 'message', text });
    return text;
  });
  const [toA, toB] = ['/a/7', '/b/7'].map((folder) => `The repository is now at ${folder}.`);
  expect(told).toEqual([undefined, toB, undefined, toA, undefined, toB]);
});
