import { cast, samples, type Steps, tool } from '@rookery/simulator';
import type { Stack } from '../stack';
import { startAgent } from '../stack/play-agent';
import type { Narrator } from './narrator';

const { name: repo } = samples.node;
const { rita } = cast.people;
const FILE = 'CHANGES.md';
const [FIRST, SECOND] = ['- Accounts can be registered.', '- Passwords are hashed.'];

const summarize = (subject: string): Steps[string] => [{ text: `docs: ${subject}` }];
const scribe = {
  options: 'named scribe',
  task: 'begin a list of changes',
  steps: {
    work: [
      { tools: [tool.write(FILE, `${FIRST}\n`)] },
      { tools: [tool.shell(`git status --short && sort -c ${FILE}`)] },
      { text: 'Began the list.' },
    ],
    summarize: summarize('begin a list of changes'),
  },
};
const editor = {
  options: 'named editor',
  task: 'note how passwords are kept',
  steps: {
    work: [
      { tools: [tool.claim(FILE)] },
      { tools: [tool.replace(FILE, FIRST, `${FIRST}\n${SECOND}`)] },
      { text: 'Noted it.' },
    ],
    summarize: summarize('note how passwords are kept'),
  },
};

/** The model is scripted. Git, the claims and the waiting are real. */
export async function playFleet(stack: Stack, narrator: Narrator): Promise<void> {
  const { simulator } = stack;
  const { slack, github, anthropic } = simulator;

  narrator.scene(`Rita starts two agents in Slack. Both will change ${FILE}.`);
  const toldOfScribe = await startAgent(simulator, scribe);
  const card = await narrator.check(
    'A chained command does not pass on its first word, so scribe asks',
    toldOfScribe('asks to run'),
  );
  narrator.quote(card.plainText);

  const toldOfEditor = await startAgent(simulator, editor);
  const api = await stack.clientFor(rita.email);
  await narrator.check('editor waits for the file, which scribe holds', async () => {
    const { items } = await api.call('listAgents', {});
    return items.some(({ detail }) => detail === `Waits for ${FILE}, held by scribe`);
  });

  narrator.scene('Rita allows the command on the card.');
  await slack.click({ from: rita, message: card, button: 'Allow once' });
  await narrator.check('scribe finishes', toldOfScribe(': Success'));
  await narrator.check('editor finishes', toldOfEditor(': Success'));
  await narrator.check("editor was shown scribe's edit", () =>
    JSON.stringify(anthropic.lastRequest(editor.task)?.messages).includes(`+${FIRST}`),
  );
  await narrator.check('One pull request holds both edits', () => {
    const [only, ...others] = github.pulls(repo).filter(({ head }) => head.includes('/fleet-'));
    return (
      only &&
      others.length === 0 &&
      github.readFile(repo, only.head, FILE) === `${FIRST}\n${SECOND}\n`
    );
  });
}
