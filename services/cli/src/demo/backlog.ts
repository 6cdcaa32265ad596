import { backlogTitles, cast, samples } from '@rookery/simulator';
import type { Stack } from '../stack';
import type { Narrator } from './narrator';

const { name: repo } = samples.node;
const { ada, rita } = cast.people;

/** The model is scripted. The scan's reading, git and the sample's lint and tests are real. */
export async function playBacklog(stack: Stack, narrator: Narrator): Promise<void> {
  const { slack, github, faults, anthropic } = stack.simulator;
  const channel = cast.teams.engineering.slackChannel;
  const notices = (words: string): string[] =>
    slack
      .messages({ channel })
      .filter(
        ({ fromBot, plainText }) =>
          fromBot && plainText.startsWith('Backlog') && plainText.includes(words),
      )
      .map(({ plainText }) => plainText);
  const hear = async (name: string, words: string): Promise<void> =>
    narrator.quote(await narrator.check(name, () => notices(words)[0]));

  narrator.scene('Max pushes to main, and GitHub delivers that twice.');
  const push = await github.push(repo, 'main', { 'NOTES.md': 'Nothing yet.\n' });
  await push.redeliver({ newId: true });
  await hear('A scan fills the backlog', 'new items');

  const api = await stack.clientFor(ada.email);
  const { items } = await api.call('getBacklog', { query: {} });
  const { number } = await narrator.check('It has found a missing test', () =>
    items.find(({ title }) => title === backlogTitles.tested),
  );
  const before = github.branches(repo);
  narrator.scene(`Rita writes: "@Rookery backlog work ${number}".`);
  await slack.mention({ from: rita, channel, text: `backlog work ${number}` });
  await hear('It is planned, implemented, checked and self-reviewed', 'Ready for review');
  const pullsOf = (branch: string) => github.pulls(repo).filter(({ head }) => head === branch);
  const branch = await narrator.check('It waits on a branch, with no pull request yet', () =>
    github
      .branches(repo)
      .find(
        (name) =>
          !before.includes(name) &&
          github.readFile(repo, name, 'test/empty-password.test.js') &&
          pullsOf(name).length === 0,
      ),
  );

  narrator.scene(
    "Ada opens the pull request with one click. GitHub's answer is lost. Then Max merges it.",
  );
  faults.add({ operation: 'github.createPull', fault: { kind: 'lost-answer' } });
  await api.call('actOnBacklogItem', { params: { number }, body: { action: 'open-pull' } });
  await hear('The channel is told', 'Pull request opened');
  const pull = await narrator.check(
    'There is one pull request',
    () => pullsOf(branch).length === 1 && pullsOf(branch)[0],
  );
  github.mergePull(repo, pull.number);
  await github.reportPull(repo, pull.number);
  await hear('The merge marks it done', 'Merged');
  await narrator.check(
    'There was one scan',
    () => anthropic.requests.filter(({ step }) => step === 'quick-scan').length === 1,
  );
}
