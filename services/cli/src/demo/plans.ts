import { cast, nodePlan, samples } from '@rookery/simulator';
import type { Stack } from '../stack';
import type { Narrator } from './narrator';

const repo = samples.node.name;
const REQUEST = `work on the plans in ${repo}`;

/** The model is scripted. Git, the sandbox and the sample's lint and tests are real. */
export async function playPlans(stack: Stack, narrator: Narrator): Promise<void> {
  const { slack, github, anthropic } = stack.simulator;
  const channel = cast.teams.engineering.slackChannel;
  narrator.scene(
    `${nodePlan.file} has three tasks, and the second is ticked but marked BLOCKED. Ravi writes in Slack: "@Rookery ${REQUEST}".`,
  );
  const { ts } = await slack.mention({ from: cast.people.ravi, channel, text: REQUEST });
  const said = () => slack.messages({ channel, thread: ts }).filter(({ fromBot }) => fromBot);
  const sentFor = (id: string): string =>
    JSON.stringify(anthropic.lastRequest(`### ${id}: `)?.messages ?? '');

  const ending = await narrator.check(
    'Ravi is told why the run stopped',
    () => said()[1] && said(),
  );
  for (const { plainText } of ending) narrator.quote(plainText);
  await narrator.check('The agent ticked its boxes while a test failed, and was sent back', () =>
    /Step: repair.*test \(node --test\) failed/.test(sentFor('TASK-001')),
  );
  await narrator.check('The next task was told what the first had learnt', () =>
    sentFor('TASK-003').includes('Whatever concerns names is in src/names.js'),
  );
  const { head } = await narrator.check('There is one pull request', () => {
    const [only, ...others] = github.pulls(repo).filter(({ body }) => body.includes('plan run'));
    return others.length === 0 && only;
  });
  await narrator.check(
    "It has a commit for each task, in the words of the agent's COMMIT.md",
    () => {
      const [second, first, ...earlier] = github.log(repo, head).map(({ message }) => message);
      return (
        first?.startsWith('feat(names): derive a display name') &&
        second?.startsWith('feat(names): greet people by name') &&
        !earlier.some((message) => message.includes('TASK-')) &&
        !github.readFile(repo, head, 'COMMIT.md')
      );
    },
  );
  await narrator.check(
    'The boxes are ticked, and the blocked task was left alone',
    () =>
      github.readFile(repo, head, nodePlan.file) === nodePlan.text.replaceAll('[ ]', '[x]') &&
      !anthropic.lastRequest('### TASK-002: '),
  );
}
