import { cast, type Simulator, tool } from '@rookery/simulator';
import { workBranches } from '../branches';
import type { Courier } from '../../courier';
import { POSTS, says } from '../../witness';
import { generalChannel, Transcript } from '../chat';
import { type Job, type Scene, serial } from '../job';
import { checkBacklog, LINE, type SeenBacklog } from './check';

const FILE = 'notes.js';
const PLACE = generalChannel('slack', cast.teams.engineering);
/** The first commit, and the push that starts the scan. */
const BASE_COMMITS = 2;

export const backlog: Job = {
  name: 'backlog',
  share: 0.005,
  targets: [
    {
      kind: 'announcement',
      operation: POSTS,
      when: (call) => says(call, 'Ready for review'),
      rare: true,
    },
  ],

  create(scene, requests) {
    const { simulator } = scene;
    const names = requests.map((_, index) => `lib${serial(index)}`);
    const settings = { scan: 'push', work: 'always', pullRequest: 'auto' };
    return {
      policy: {
        coding: { repositories: names.map((name) => setUp(simulator, name)) },
        backlog: {
          scan: 'manual',
          pushQuiet: '1s',
          concurrency: 5,
          channel: { slack: PLACE.channel },
          repositories: Object.fromEntries(names.map((name) => [name, settings])),
        },
      },
      drive: (index, courier) => drive(scene, names[index]!, courier),
      judge() {
        const transcript = new Transcript(simulator);
        return names
          .map((name) => observe(simulator, transcript, name))
          .map((seen) => ({ seen, findings: checkBacklog(seen) }));
      },
    };
  },
};

function setUp({ github, anthropic }: Simulator, name: string) {
  const title = `Annotate ${name}`;
  const found = [
    {
      text: JSON.stringify([
        { title, notes: '', category: 'docs', priority: 3, effort: 'small', files: [FILE] },
      ]),
    },
  ];
  anthropic.script({
    match: title,
    steps: {
      // Appending shows a tool that ran twice.
      implement: [{ tools: [tool.shell(`echo '${LINE}' >> ${FILE}`)] }, { text: 'Done.' }],
      'self-review': [{ text: 'APPROVE' }],
    },
  });
  anthropic.script({ match: `Scan ${name}`, steps: { 'quick-scan': found, 'deep-scan': found } });
  const { fullName } = github.addRepository({ name, files: { [FILE]: '' } });
  return { name, github: fullName, test: 'true', sandbox: 'none' as const };
}

async function drive(
  { simulator: { github }, witness }: Scene,
  name: string,
  courier: Courier,
): Promise<void> {
  const opened = witness.next('Pull request opened', `in ${name}`);
  await courier.deliver(github.push(name, 'main', { 'README.md': name }), [{ newId: true }]);
  await opened;
  const merged = witness.next('Merged', `in ${name}`);
  github.mergePull(name, 1);
  await courier.deliver(github.reportPull(name, 1), [{ newId: true }]);
  await merged;
}

function observe({ github }: Simulator, transcript: Transcript, repository: string): SeenBacklog {
  return {
    repository,
    notices: transcript
      .in(PLACE)
      .map(({ plainText }) => plainText)
      .filter((text) => text.startsWith('Backlog') && text.includes(`in ${repository}`)),
    branches: workBranches(github, repository, FILE, BASE_COMMITS),
    pulls: github.pulls(repository).length,
  };
}
