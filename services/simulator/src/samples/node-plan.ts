import { type Script, type Steps, tool, type ToolCall } from '../anthropic/script';

const FILE = '.rookery/plan_1.md';
const NOTICE = 'The model is scripted: these edits were written in advance for this sample.';

const text = `# Plan: names for accounts

### TASK-001: Derive a display name
**Description:** Until people choose one, use what comes before the @.

**Acceptance Criteria:**
- [ ] displayName('ann@co.test') is 'Ann'
- [ ] A test covers it

### TASK-002: Agree the wording of the welcome mail
**Acceptance Criteria:**
- [x] BLOCKED: Legal approves the wording — no reply yet

### TASK-003: Greet people by name
**Acceptance Criteria:**
- [ ] greeting('ann@co.test') is 'Hello, Ann'
`;

/** For the task of a plan that has this heading, such as "TASK-001: Title". */
export function planScript(heading: string, steps: Steps): Script {
  return { match: `${heading}\n\nThis is the next task of the plan`, steps };
}

export function tick(file: string, criterion: string): ToolCall {
  return tool.replace(file, `[ ] ${criterion}`, `[x] ${criterion}`);
}

const testOf = (name: string, expected: string): string => `import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ${name} } from '../src/names.js';

test('${name}', () => assert.equal(${name}('ann@co.test'), '${expected}'));
`;

/** It ticks its boxes while its own test fails, so the first round sends it back. */
const displayName = planScript('TASK-001: Derive a display name', {
  implement: [
    { tools: [tool.read(FILE)] },
    {
      tools: [
        tool.write('src/names.js', "export const displayName = (email) => email.split('@')[0];\n"),
        tool.write('test/display-name.test.js', testOf('displayName', 'Ann')),
        tick(FILE, 'displayName'),
        tick(FILE, 'A test covers it'),
        tool.write('COMMIT.md', `feat(names): derive a display name (TASK-001)\n\n${NOTICE}\n`),
        tool.shell("echo '- Whatever concerns names is in src/names.js.' >> .rookery/MEMORY.md"),
      ],
    },
    { text: 'Added displayName().' },
  ],
  repair: [
    { tools: [tool.replace('src/names.js', '[0]', '[0].replace(/^./, (c) => c.toUpperCase())')] },
    { text: 'The name now starts with a capital.' },
  ],
});

const greeting = planScript('TASK-003: Greet people by name', {
  implement: [
    { tools: [tool.read(FILE)] },
    {
      tools: [
        tool.shell(
          `echo "export const greeting = (email) => 'Hello, ' + displayName(email);" >> src/names.js`,
        ),
        tool.write('test/greeting.test.js', testOf('greeting', 'Hello, Ann')),
        tick(FILE, 'greeting'),
        tool.write('COMMIT.md', `feat(names): greet people by name (TASK-003)\n\n${NOTICE}\n`),
      ],
    },
    { text: 'Added greeting().' },
  ],
});

/** The plan file of the Node sample, with conversations that really do its tasks. */
export const nodePlan = { file: FILE, text, scripts: [displayName, greeting] };
