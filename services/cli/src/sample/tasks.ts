import { cast, type Person, samples, type Simulator, tool } from '@rookery/simulator';
import { eventually } from '../stack';

const { rita, ravi, max } = cast.people;
const { bugFix, feature } = samples.node.scripts;

const stuck = {
  task: 'rename the session store in api',
  slug: 'rename-session-store',
  steps: {
    implement: Array.from({ length: 4 }, () => ({ tools: [tool.read('src/session-store.js')] })),
  },
};

/** Two tasks that end in pull requests, and one whose agent goes round in circles. */
export async function playTasks({ slack, anthropic }: Simulator): Promise<void> {
  const channel = cast.teams.engineering.slackChannel;
  const asked: [Person, typeof stuck | typeof feature][] = [
    [max, stuck],
    [rita, feature],
    [ravi, bugFix],
  ];
  const threads: string[] = [];
  for (const [from, script] of asked) {
    anthropic.script({ ...script, match: script.task });
    threads.push((await slack.mention({ from, channel, text: script.task })).ts);
  }
  const hasEnded = (thread: string): boolean =>
    slack.messages({ channel, thread }).some(({ plainText }) => /Task #\d+: /.test(plainText));
  await eventually('the end of the sample tasks', () => threads.every(hasEnded), 300_000);
}
