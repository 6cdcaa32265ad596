import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cast, startSimulator, type Simulator } from './index';
import { appToken, slackClient, useSimulator } from './test-support/harness';
import { graphClient } from './test-support/microsoft';

const folder = mkdtempSync(join(tmpdir(), 'simulator-'));
const stateFile = join(folder, 'state.json');
const harness = useSimulator(() => ({ stateFile }));
afterAll(() => rmSync(folder, { recursive: true }));

async function publishedKeys(sim: Simulator): Promise<unknown> {
  const metadata = await fetch(sim.environment.teams.BOT_OPENID_METADATA_URL);
  const { jwks_uri } = (await metadata.json()) as { jwks_uri: string };
  return (await fetch(jwks_uri)).json();
}

test('teams, messages, tokens and keys survive a restart', async () => {
  const before = harness.sim;
  const team = before.directory.addTeam({ name: 'Legal' });
  before.graph.setMember(team, cast.people.ann, 'member');
  await slackClient(before).chat.postMessage({ channel: team.slackChannel, text: 'kept' });
  const [token, keys] = [await appToken(before, 'graph'), await publishedKeys(before)];
  const room = before.directory.addChannel({ name: 'quiet', members: [] });
  const post = await before.teams.post({
    from: cast.people.ann,
    channel: room.teamsId,
    text: 'hi',
  });
  await before.close();

  const after = (harness.sim = await startSimulator({ stateFile }));
  expect(after.graph.members(team)).toHaveLength(7);
  expect(after.slack.messages({ channel: team.slackChannel })).toMatchObject([
    { plainText: 'kept' },
  ]);
  expect(after.teams.messages({ channel: room.teamsId })).toMatchObject([{ id: post.id }]);
  expect(await publishedKeys(after)).toEqual(keys);
  expect(await graphClient(after, token).api('/users/ann@co.test').get()).toMatchObject({
    displayName: 'Ann Lee',
  });
});

test('a receiver that is down gives status 0', async () => {
  const gone = await startSimulator();
  await gone.close();
  harness.sim.connect({ apiUrl: gone.url });

  expect(await harness.sim.slack.verifyUrl()).toMatchObject({ status: 0 });
});
