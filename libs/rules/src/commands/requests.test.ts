import type { Platform } from '@rookery/schemas';
import { readFileSync } from 'node:fs';
import { readCommand } from '.';
import { context } from './test-support/read';

/** The inputs and labels are model-labelled examples, not a sample of real traffic. */
const requests: { platform?: Platform; text: string; intent: string; emails: string[] }[] =
  readFileSync(new URL('requests.jsonl', import.meta.url), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test.each(requests)('$text', ({ platform = 'teams', text, intent, emails }) => {
  const command = readCommand({ platform, text }, { ...context, teams: [] });
  const people = 'people' in command ? command.people : [];

  expect(command.intent).toBe(intent);
  expect(people.flatMap((person) => ('email' in person ? [person.email] : []))).toEqual(emails);
});
