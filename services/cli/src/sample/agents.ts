import { type Simulator, tool } from '@rookery/simulator';
import { eventually } from '../stack';
import { type MadeUpAgent, startAgent } from '../stack/play-agent';

const SOURCE = 'src/accounts.js';
const PATIENCE_MS = 300_000;

const commenter: MadeUpAgent = {
  task: 'explain the hashing in a comment',
  steps: {
    work: [
      {
        tools: [
          tool.replace(
            SOURCE,
            'export class',
            '// Each password has a salt of its own.\nexport class',
          ),
        ],
      },
      {
        tools: [tool.share('discovery', 'The scrypt cost is low on purpose, to keep tests quick.')],
      },
      { tools: [tool.shell(`git diff --stat && node --check ${SOURCE}`)] },
      { text: 'Added the comment.' },
    ],
    summarize: [{ text: 'docs(accounts): say how passwords are salted' }],
  },
};
const counter: MadeUpAgent = {
  task: 'add a way to count the accounts',
  steps: {
    work: [
      {
        tools: [
          tool.replace(
            SOURCE,
            '  register(',
            '  get size() {\n    return this.#byEmail.size;\n  }\n\n  register(',
          ),
        ],
      },
      { text: 'Added Accounts.size.' },
    ],
    summarize: [{ text: 'feat(accounts): count the accounts' }],
  },
};
const guide: MadeUpAgent = {
  options: 'interactive',
  task: 'tell me how the tests are run',
  steps: {
    work: [
      { tools: [tool.read('package.json')] },
      { tools: [tool.share('decision', 'New tests go in test/, and use node:test.')] },
      { text: 'With node --test. There are no dependencies to install.' },
    ],
  },
};

/** One agent that asks for permission, one that waits for its file, and one that is idle. */
export async function playAgents(simulator: Simulator): Promise<void> {
  const toldOfCommenter = await startAgent(simulator, commenter);
  await eventually("a sample agent's request", toldOfCommenter('asks to run'), PATIENCE_MS);
  await startAgent(simulator, counter);
  const toldOfGuide = await startAgent(simulator, guide);
  await eventually("a sample agent's answer", toldOfGuide('node --test'), PATIENCE_MS);
}
