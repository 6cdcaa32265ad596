import { tool } from '@rookery/simulator';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { quickChecks } from './coding';

const folder = join(import.meta.dirname, '../../examples/meeting-room');

/** The sample app and its journeys, by path. */
export const meetingRoom: Record<string, string> = Object.fromEntries(
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.parentPath.includes('journey-results'))
    .map(({ parentPath, name }) => join(parentPath, name))
    .map((path) => [relative(folder, path), readFileSync(path, 'utf8')]),
);

export const mendedApp = meetingRoom['app.ts'].replace('// if (holder)', 'if (holder)');

/** A repository that holds the sample app, for `codingPolicy`. */
export const rooms = { ...quickChecks, files: meetingRoom };

/** A task that says "rename" walks the journey, and one that says "display" that with a browser. */
export const blueprints = Object.fromEntries(
  Object.entries({ display: 'journey/with-display.yaml', rename: 'journey/journey.yaml' }).map(
    ([word, journey]) => [
      word,
      { keywords: [word], extends: 'simple', steps: [{ name: 'booking', journey }] },
    ],
  ),
);

const DONE = { text: 'Done. The journey passes.' };

/** A task whose agent first makes one edit and, if it is asked to repair, another. */
export function edits(task: string, first?: object, repair?: object) {
  const turns = (call?: object) => [...(call ? [{ tools: [call] }] : []), DONE];
  return { task, steps: { implement: turns(first), repair: turns(repair) } };
}

export const harmlessEdit = tool.write('src/helper.js', 'export const helper = 1;\n');
export const mend = tool.write('app.ts', mendedApp);
