import { auditEntryView } from './audit-view';

const settings = { TEMPORAL_UI_URL: 'https://ui.co.test', TEMPORAL_NAMESPACE: 'default' };

test.each([
  ['membership', 'membership-7'],
  ['coding', 'coding-7'],
  ['plans', 'plans-7'],
  ['fleet', 'coding-7'],
  ['analytics', 'report-7'],
])('an entry of %s links to the run %s', (job, workflowId) => {
  const entry = { id: '1', at: new Date(0), job, action: 'a', number: 7, actor: null, details: {} };
  expect(auditEntryView(entry, settings).runUrl).toContain(`/workflows/${workflowId}`);
});
