import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { trackerContract } from '../test-support/contract';
import { type Card, FolderTracker } from './folder-tracker';

const folder = mkdtempSync(join(tmpdir(), 'tracker-'));
afterAll(() => rmSync(folder, { recursive: true }));

trackerContract(() => ({
  tracker: new FolderTracker(folder),
  states: { working: 'working', review: 'review', done: 'done', dropped: 'dropped' },
  see(id) {
    const card: Card = JSON.parse(readFileSync(join(folder, id), 'utf8'));
    return { ...card, text: card.paragraphs.join('\n'), state: card.stage ?? '' };
  },
}));
