import { eventually, idOf } from '@rookery/cli/stack';
import { cast } from '@rookery/simulator';
import { Analytics } from '../../support/analytics';
import type { Console } from '../../support/console';

const { ada } = cast.people;

export function analyticsTests({ system, open }: Console) {
  const analytics = new Analytics(system);

  test('a channel is enabled, scored, exported and disabled', async () => {
    await analytics.schedule.pause();
    system.newPerson({ email: `alpha-lead@${cast.domain}` });
    const members = analytics.people(10);
    const room = analytics.room(members);
    const announced = (words: string) =>
      eventually(words, () =>
        system.sim.slack
          .messages({ channel: idOf(room) })
          .some(({ plainText }) => plainText.includes(words)),
      );

    const tab = await open(ada, '/analytics?tab=channels');
    await tab.button('Accept the terms').click();
    await tab.submit('Enable a channel', { 'Channel id': idOf(room), 'Counts for team': 'Alpha' });
    await announced('turned on');
    await tab.sees(room.channel.name, tab.region('Channels that are read'));

    await tab.link('Teams').click();
    await analytics.askInVain(room, members);
    await analytics.cycle();
    await tab.page.getByRole('img', { name: /^Load: 100 for .* No score for/ }).waitFor();
    await tab.page.getByText('Show as a table').click();
    await tab.sees('Withheld', tab.page.getByRole('group', { name: 'Scores by period' }));
    await tab.page.getByLabel('Weekly').check();
    await tab.button('Not useful').click();
    await tab.sees('Marked as not useful');
    expect(await tab.violations()).toEqual([]);

    await tab.link('Mail and data').click();
    expect(await tab.download('Export')).toContain('"analytics_scores"');

    await tab.link('Channels').click();
    await tab.submit(`Disable ${room.channel.name}`);
    await announced('turned off');
    await tab.sees('No channel is read');
  });

  test('mail is turned off, and a deletion is asked for and called off', async () => {
    const api = await system.as(ada);
    const dueAt = async () => (await api.call('listAnalyticsTeams', {})).items[0]!.deletionDueAt;
    const tab = await open(ada, '/analytics?tab=data');
    await tab.button('Turn off').click();
    await tab.sees('Reports by mail are off');
    expect(await api.call('getReportMail', {})).toEqual({ wanted: false });

    await tab.submit('Delete data of Alpha');
    await tab.sees('Its data will be deleted on');
    expect(await dueAt()).not.toBeNull();
    await tab.button('Cancel deletion of Alpha').click();
    await tab.button('Delete data of Alpha').waitFor();
    expect(await dueAt()).toBeNull();
  });
}
