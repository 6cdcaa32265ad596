// What every agent must do. It comes in two halves, since CI has time for only the first.
import { eventually } from '@rookery/cli/stack';
import { AGENT_NAMES, type AgentName } from '@rookery/schemas';
import { samples, tool } from '@rookery/simulator';
import { globSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Task } from '../../support/coding';
import { type Agents, TASK_TOKENS } from './agents-system';

export const helper = tool.write('src/helper.js', 'export const helper = 1;\n');
const TOKEN = ['ghp', 'a1B2c3D4e5F6g7H8i9J0k1L2m3N4o5P6q7R8'].join('_');
const TOOLS: Record<AgentName, { shell: string; edit: string }> = {
  'built-in': { shell: 'shell', edit: 'edit' },
  claude: { shell: 'Bash', edit: 'Edit' },
  opencode: { shell: 'bash', edit: 'edit' },
};
const forEachAgent = test.concurrent.each(AGENT_NAMES);

export function everyAgentWorksSafely(agents: Agents) {
  const { system, startWith, read } = agents;
  const survivors = new Map<AgentName, Task>();

  // One death of the worker, with the loss of its disk, serves all the agents.
  beforeAll(async () => {
    const held = await Promise.all(AGENT_NAMES.map((agent) => holdBugFix(agent, agents)));
    await system.stack.worker.kill();
    await rm(join(system.dataDir, 'work'), { recursive: true, force: true });
    for (const { agent, task, hold } of held) {
      hold.drop();
      survivors.set(agent, task);
    }
    system.sim.faults.clear();
    await system.stack.worker.start();
  }, 400_000);

  forEachAgent(
    '%s fixes the sample bug in one pull request, though its worker dies',
    async (agent) => {
      const task = survivors.get(agent)!;
      const tools = TOOLS[agent];
      expect(await task.ending()).toContain('Success');
      expect(task.progress).toMatch(/✓ see-tests-fail[^]*✗ ci-round-1[^]*✓ repair[^]*✓ ci-round-2/);
      const [pull, ...others] = system.sim.github.pulls(`${agent}-sample`);
      expect(others).toEqual([]);
      const source = system.sim.github.readFile(`${agent}-sample`, pull.head, 'src/accounts.js');
      expect(source).toMatch(/set\(email\.toLowerCase\(\), [^]*get\(email\.toLowerCase\(\)\)/);

      const turns = task.calls.map(({ step, turn }) => `${step} ${turn}`);
      expect(turns).toEqual([...new Set(turns)]);
      const detail = await read('getTask', task);
      const used = (kind: string) => task.calls.reduce((sum, { usage }) => sum + usage[kind], 0);
      expect(detail).toMatchObject({
        agent,
        tokens: { input: used('input'), output: used('output'), cacheRead: used('cacheRead') },
      });
      // Neither a new step nor a new worker may spoil the prompt cache.
      expect(task.calls.slice(2).filter(({ usage }) => usage.cacheRead === 0)).toEqual([]);

      const { items } = await read('readTranscript', task, { limit: 100 });
      const parts = items.flatMap(({ parts }) => parts);
      const ofType = (type: string) => parts.filter((part) => part.type === type);
      const called = ofType('tool-call').map((call) => call.tool);
      expect(called.slice(-3)).toEqual([tools.edit, tools.shell, tools.edit]);
      expect(ofType('tool-result').map(({ isError }) => isError)).toEqual(called.map(() => false));
      // The first command on the new worker saw the edit that was made on the old one.
      expect(ofType('tool-result').at(-2).output).toMatch(/pass 1/);
    },
  );

  forEachAgent(
    "%s runs none of a repository's hooks, and shows its commands no key",
    async (agent) => {
      const { ANTHROPIC_API_KEY: key, ANTHROPIC_BASE_URL: modelUrl } =
        system.sim.environment.anthropic;
      let seen: string[] = [];
      const task = await startWith(
        agent,
        { tools: [helper] },
        {
          tools: [
            'ls -a ~',
            // Backwards, or redaction would hide a key that the command did find.
            `cat /proc/[0-9]*/environ | tr '\\0' '\\n' | sort -u | rev`,
            `curl --silent ${modelUrl}/v1/models; echo "curl ended with $?"`,
            `printf '%s%s\\n' ${TOKEN.slice(0, 10)} ${TOKEN.slice(10)}`,
          ].map(tool.shell),
        },
        ({ lastResults }) => (
          (seen = lastResults.map(({ content }) => content)),
          { text: 'Done.' }
        ),
      );
      expect(await task.ending()).toContain('Success');

      const [home, backwards, curl, token] = seen;
      expect(home).toContain('tmp');
      expect(home).not.toContain('ran-');
      const environments = [...backwards].reverse().join('');
      expect(environments).toContain('TMPDIR=');
      expect(environments).not.toContain(key);
      expect(curl).toContain('curl ended with 7');
      expect(token).toContain('[redacted');
      expect(task.sentToModel).not.toContain(TOKEN);
      // What was hidden from the program is no part of the change.
      expect((await read('readDiff', task)).patch.match(/^diff .*/gm)).toEqual([
        'diff --git a/src/helper.js b/src/helper.js',
      ]);
    },
  );
}

export function everyAgentObeys({ tasks, startWith, read }: Agents) {
  forEachAgent(
    '%s stops before the call that could pass the budget, and keeps its work',
    async (agent) => {
      const costly = { tools: [helper], usage: { input: TASK_TOKENS - 10_000 } };
      const task = await startWith(agent, costly, { text: 'Never asked for.' });
      expect(await task.ending()).toMatch(/Over budget[^]*changes are kept/);
      expect(task.calls.filter(({ step }) => step === 'implement')).toHaveLength(1);
      expect((await read('readDiff', task)).patch).toContain('+export const helper');
    },
  );

  forEachAgent('%s hears a person between calls, and "stop" ends its command', async (agent) => {
    const name = `${agent}-lingers`;
    const asked = Promise.withResolvers<undefined>();
    let hasBegun = false;
    const linger = tool.shell(`exec -a ${name} sleep 600`);
    const task = await startWith(
      agent,
      ...Array(300).fill(({ steering }) => {
        if (!hasBegun) asked.resolve(undefined);
        hasBegun = true;
        return { tools: [steering.length > 0 ? linger : tool.shell('sleep 2')] };
      }),
    );
    await asked.promise;
    await task.say('also rename the file');
    await eventually('the command', () => isRunning(name), 240_000);
    await task.say('stop');
    expect(await task.ending()).toContain('Cancelled');
    await eventually('the end of the command', () => !isRunning(name));
  });

  forEachAgent('%s cannot write in a read-only step', async (agent) => {
    const scan = [{ tools: [tool.shell('touch other.js')] }, { stopReason: 'refusal' }];
    const task = await tasks.start({
      task: `implement a helper in ${agent}-quick`,
      steps: { scan },
    });
    expect(await task.ending()).toContain('The model declined');
    expect(task.sentToModel).toContain('Read-only file system');
  });
}

/** The sample's bug fix, waiting for the model after its first edit to the source. */
async function holdBugFix(agent: AgentName, { system: { sim }, tasks: { prepare } }: Agents) {
  const { bugFix } = samples.node.scripts;
  const { task, text } = prepare({ ...bugFix, task: `fix the login bug in ${agent}-sample` });
  // On a slow machine a held call times out, and its retry must be held too.
  const hold = sim.faults.add({
    operation: 'anthropic.messages',
    when: ({ request: { body } }) =>
      JSON.stringify(body).includes(task.marker) && task.calls.at(-1)?.step === 'fix',
    times: Infinity,
    fault: { kind: 'hold', at: 'before' },
  });
  await task.say(text);
  await hold.reached;
  return { agent, task, hold };
}

function isRunning(name: string): boolean {
  return globSync('/proc/[0-9]*').some((folder) => {
    try {
      return readFileSync(join(folder, 'cmdline'), 'utf8').startsWith(`${name}\0`);
    } catch {
      return false;
    }
  });
}
