import { tool } from '@rookery/simulator';
import { useAgents } from './agents-system';
import { everyAgentWorksSafely, helper } from './contract';

const agents = useAgents();
const { system, startWith } = agents;

everyAgentWorksSafely(agents);

test.concurrent(
  'a program that is killed in a call has it undone, and is started again',
  async () => {
    const once = `[ -e ~/killed ] || { touch ~/killed half.js; kill -KILL $CLAUDE_PID; sleep 600; }`;
    const task = await startWith(
      'claude',
      { tools: [helper] },
      { tools: [tool.shell(once)] },
      { text: 'Done.' },
    );
    expect(await task.ending()).toContain('Success');
    expect(task.sentToModel).toContain('Interrupted: Claude Code stopped during this call');
    const [pull, ...others] = task.pulls;
    expect(others).toEqual([]);
    const file = (path: string) => system.sim.github.readFile('claude-quick', pull.head, path);
    expect([file('src/helper.js'), file('half.js')]).toEqual([helper.input.new_text, undefined]);
  },
);
