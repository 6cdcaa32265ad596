import { eventually } from '@rookery/cli/stack';
import { cast } from '@rookery/simulator';
import type { Console } from '../../support/console';
import { membership } from '../../support/membership';

const { ada, abe } = cast.people;

export function operationsTests({ system, open }: Console) {
  const { ask, isMember } = membership(system);

  test('a failed effect is retried, and the audit log is filtered and exported', async () => {
    const person = system.newPerson();
    const request = await ask(`add ${person.email}`);
    const tab = await open(ada, '/operations');
    await tab.sees(
      'Up',
      tab.region('Connections').getByRole('listitem').filter({ hasText: 'Slack' }),
    );

    system.sim.faults.add({
      operation: 'graph.addMember',
      fault: { kind: 'rate-limit', retryAfterSeconds: 600 },
    });
    await request.press('Approve', abe);
    await eventually('the pause before the next attempt', async () => {
      const { raw } = await system.temporal.workflow.getHandle(request.workflowId).describe();
      return raw.pendingActivities?.some(({ lastFailure }) => lastFailure);
    });
    await tab.region('Failed effects').getByRole('button', { name: 'Retry' }).click();
    await request.told('Added');
    expect(isMember(person)).toBe(true);
    await tab.sees('No effect has failed');

    await tab.go(`/audit?job=membership&number=${request.number}`);
    await tab.page.getByLabel("Actor's full address").fill(abe.email);
    const rows = tab.page.getByRole('list', { name: 'Audit entries' }).getByRole('listitem');
    await rows.nth(1).waitFor({ state: 'detached' });
    expect(await rows.innerText()).toMatch(/Approve\s+Abe Lindqvist in Slack/);
    expect((await tab.download('Export CSV')).trim().split('\n').slice(1)).toEqual([
      expect.stringContaining(abe.email),
    ]);
  });

  test('a parked event is put back in line', async () => {
    const tab = await open(ada);
    const [{ id }] = await system.sql(
      `INSERT INTO inbox (key, workflow_id, event, failures) VALUES ('bad', 'chat-bad', 'junk', 10) RETURNING id`,
    );
    await tab.link('Look into it').click();
    await tab.button(`Retry event ${id}`).click();
    await tab.sees('No event is parked');
    expect(await system.sql('DELETE FROM inbox WHERE id = $1 RETURNING state', [id])).toEqual([
      { state: 'waiting' },
    ]);
  });

  test('a page catches up by itself after the API has been away', async () => {
    const tab = await open(ada, '/requests');
    tab.expectedFailures.add('net::ERR_').add('503');
    await system.stack.api.stop();
    await tab.sees('Live updates have stopped');
    await system.stack.api.start();
    const person = system.newPerson();
    await ask(`add ${person.email}`);
    await tab.link(person.name).waitFor();
    expect(await tab.page.getByText('Live updates have stopped').count()).toBe(0);
  });
}
