import type { AuditEntryView } from '@rookery/schemas/api';
import { stepOf } from './words';

const request = {
  change: 'remove',
  team: 'Design',
  subject: { name: null, email: 'a@co.test', guest: false },
} as const;
const ada = { actor: { name: 'Ada', email: null }, via: 'console' };

test.each([
  [{ action: 'reject', ...ada, details: { note: 'No' } }, 'Ada rejected it in the console', 'No'],
  [
    { action: 'deny', via: 'slack', details: { verb: 'approve', reason: 'Not yours' } },
    'Someone tried to approve in Slack, and was refused',
    'Not yours',
  ],
  [{ action: 'apply', details: { changed: true } }, 'Rookery removed them from Design', undefined],
  [{ action: 'apply', details: { changed: false } }, 'Nothing needed to change', undefined],
  [{ action: 'cancel', details: { note: { not: 'text' } } }, 'It was cancelled', undefined],
  [{ action: 'new-step', details: {} }, 'New step', undefined],
])('%j is told in plain words', (entry, text, quote) => {
  expect(stepOf({ actor: null, via: null, ...entry } as AuditEntryView, request)).toMatchObject({
    text,
    quote,
  });
});
