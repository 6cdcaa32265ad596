import { cast, samples } from '@rookery/simulator';
import type { Stack } from '../stack';
import type { Narrator } from './narrator';

const { name: repo, scripts } = samples.node;

/** The model is scripted. Git, the sandbox and the sample's lint and tests are real. */
export async function playCoding(stack: Stack, narrator: Narrator): Promise<void> {
  const { slack, github, faults } = stack.simulator;
  const channel = cast.teams.engineering.slackChannel;
  github.setChecks(repo, () => ({ checkRuns: [{ name: 'build', conclusion: 'success' }] }));

  const agent = stack.sampleAgent;
  narrator.facts.agent = agent;
  narrator.scene(
    `Ravi writes in Slack: "@Rookery ${scripts.bugFix.task}". GitHub's answer to the pull request is lost.`,
  );
  narrator.quote(
    `The agent is ${agent}, and its model is scripted. Commands run ${stack.unconfined ? 'UNCONFINED, as no sandbox is installed' : 'in a bubblewrap sandbox'}.`,
  );
  faults.add({ operation: 'github.createPull', fault: { kind: 'lost-answer' } });
  const { ts } = await slack.mention({
    from: cast.people.ravi,
    channel,
    text: scripts.bugFix.task,
  });
  const said = () => slack.messages({ channel, thread: ts }).filter(({ fromBot }) => fromBot);
  const shows = (words: string) => () => said()[0]?.plainText.includes(words);

  await narrator.check('A regression test is written, and seen to fail', shows('✓ see-tests-fail'));
  await narrator.check(
    'The first fix breaks another test, so round 1 fails',
    shows('✗ ci-round-1'),
  );
  await narrator.check('The agent repairs it, and round 2 passes', shows('✓ ci-round-2'));
  const ending = await narrator.check(
    'Ravi is told of success',
    () => said()[1]?.plainText.includes('Success') && said(),
  );
  for (const { plainText } of ending) narrator.quote(plainText);

  const pull = await narrator.check('There is one pull request, and it is no draft', () => {
    const [only, ...others] = github.pulls(repo);
    return others.length === 0 && !only?.draft && only;
  });
  await narrator.check('It holds the test and the evidence', () => {
    const test = github.readFile(repo, pull.head, 'test/email-case.test.js');
    return test && pull.body.includes('The new tests failed before the change');
  });
  if (agent !== 'built-in')
    await narrator.check(`It names ${agent} as the agent`, () =>
      pull.body.includes(`Agent: ${agent}.`),
    );
}
