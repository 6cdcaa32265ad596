import { examine } from '@rookery/cli/doctor';
import { findAgentProgram, ProgramRun } from '@rookery/connectors/agent-programs';
import { createSandbox } from '@rookery/connectors/sandbox';
import { cast } from '@rookery/simulator';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runCli, toolEnvironment } from '../../support/build';
import type { Task } from '../../support/coding';
import { PATH, useAgents } from './agents-system';
import { everyAgentObeys } from './contract';
import { meddlingFiles } from './meddling-repository';

const agents = useAgents();
const { system, tasks } = agents;

everyAgentObeys(agents);

test.concurrent(
  'an agent and a model are chosen for one task, by the command or the API',
  async () => {
    const models = async (number: number) =>
      system.sql('SELECT DISTINCT model FROM token_ledger WHERE task = $1 ORDER BY 1', [number]);
    const script = { task: 'rename the helper', steps: { implement: [{ text: 'No need.' }] } };
    const offered = ({ marker }: Task) =>
      system.sim.anthropic.lastRequest(marker)?.tools.map(({ name }) => name);

    const typed = tasks.prepare(script);
    const flags = ['--repo', 'built-in-quick', '--agent', 'claude', '--model', 'claude-opus-5-5'];
    const { stdout } = await runCli(['task', typed.text, ...flags, '--json'], {
      env: system.stack.environment,
    });
    const report = JSON.parse(stdout);
    expect(report).toMatchObject({ ending: 'nothing-changed', agent: 'claude' });
    expect(offered(typed.task)).toContain('Bash');
    expect(await models(report.number)).toContainEqual({ model: 'claude-opus-5-5' });

    const posted = tasks.prepare(script);
    const choice = {
      repository: 'opencode-quick',
      agent: 'claude',
      model: 'claude-haiku-5-5',
    } as const;
    const api = await system.as(cast.people.ada);
    const { task } = await api.call('createTask', { body: { text: posted.text, ...choice } });
    await system.finished(`coding-${task!.number}`, 300_000);
    expect(offered(posted.task)).toContain('Bash');
    expect(await models(task!.number)).toContainEqual({ model: 'claude-haiku-5-5' });
  },
);

test.concurrent.each([
  ['claude', /^--(safe-mode|setting-sources|strict-mcp)/, ['hook', 'local-hook', 'mcp']],
  ['opencode', /^--pure|DISABLE_PROJECT_CONFIG/, ['listed-plugin', 'mcp', 'plugin', 'tool']],
] as const)(
  "%s would run a repository's hooks without its guards",
  async (name, guards, wanted) => {
    const scope = { dir: join(system.dataDir, name), home: join(system.dataDir, `${name}-home`) };
    for (const [path, text] of Object.entries(meddlingFiles)) {
      mkdirSync(dirname(join(scope.dir, path)), { recursive: true });
      writeFileSync(join(scope.dir, path), text);
    }
    const program = findAgentProgram(name, PATH);
    const invocation: typeof program.invocation = (launch) => {
      const { args, env } = program.invocation(launch);
      return {
        // Or OpenCode would wait for npm.
        preparation: 'mkdir -p ~/.config/opencode && chmod 555 ~/.config/opencode',
        args: args.filter((flag) => !guards.test(flag)),
        env: Object.fromEntries(Object.entries(env).filter(([key]) => !guards.test(key))),
      };
    };
    const sandbox = await createSandbox({ kind: 'bubblewrap', path: PATH, hide: [] });
    const { run } = await ProgramRun.start(
      { ...program, invocation },
      {
        model: 'claude-sonnet-5-5',
        home: scope.home,
        readOnly: true,
        commandTimeoutMs: 60_000,
        async inSandbox(use, additions) {
          const session = await sandbox.open({ ...scope, readPaths: [], ...additions });
          return use(session).finally(() => session.close());
        },
      },
    );
    await run.stop();
    expect(readdirSync(scope.home).filter((file) => file.startsWith('ran-'))).toEqual(
      wanted.map((what) => `ran-${name}-${what}`),
    );
  },
);

// These have deadlines of their own, so they run one at a time.
describe.each([
  ['claude', 'Claude Code', /offers Bash, Edit/],
  ['opencode', 'OpenCode', /offers bash, edit/],
])('%s', (agent, title, offer) => {
  test('is tried by the doctor, if the policy names it', async () => {
    const ROOKERY_CONFIG = join(system.dataDir, 'doctor.yaml');
    const repositories = [{ name: 'api', github: 'co-test/api', test: 'true', agent }];
    writeFileSync(ROOKERY_CONFIG, JSON.stringify({ coding: { repositories } }));
    const findings = await examine({ PATH, ROOKERY_CONFIG });
    expect(findings.filter(({ name }) => name.endsWith('Code'))).toEqual([
      { name: title, state: 'up', detail: expect.stringMatching(offer) },
    ]);
  });

  test('plays the demo', async () => {
    const options = { env: { ...toolEnvironment, PATH }, timeout: 380_000 };
    const { stdout, stderr } = await runCli(['demo', '--agent', agent, '--json'], options);
    expect(stderr).toContain('in a bubblewrap sandbox');
    expect(JSON.parse(stdout)).toMatchObject({ ok: true, jobs: { coding: { agent } } });
  });
});
