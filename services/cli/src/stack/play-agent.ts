import { cast, samples, type Simulator, type Steps } from '@rookery/simulator';

type Seen = ReturnType<Simulator['slack']['messages']>[number];

export interface MadeUpAgent {
  /** What goes between "agent start" and the repository, such as "interactive". */
  options?: string;
  task: string;
  steps: Steps;
}

/** Has Rita start an agent in Slack. Returns a maker of probes for what its thread is told. */
export async function startAgent(
  { slack, anthropic }: Simulator,
  { options = 'headless', task, steps }: MadeUpAgent,
): Promise<(words: string) => () => Seen | undefined> {
  const channel = cast.teams.engineering.slackChannel;
  anthropic.script({ match: task, steps });
  const text = `agent start ${options} in ${samples.node.name}: ${task}`;
  const { ts } = await slack.mention({ from: cast.people.rita, channel, text });
  return (words) => () =>
    slack
      .messages({ channel, thread: ts })
      .find(({ fromBot, plainText }) => fromBot && plainText.includes(words));
}
