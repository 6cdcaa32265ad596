import type { Blueprint, BlueprintStep } from '@rookery/schemas';
import { classifyTask, type TaskKind } from './classify';
import { hasWord } from './words';

const look = (name: string, agent: string): BlueprintStep => ({ name, agent, readOnly: true });

const scan = look(
  'scan',
  'Find the code and the tests that this task concerns, and the conventions that they follow. Report what you found.',
);
const plan = look(
  'plan',
  'Write a short plan: the files to change, and how the change will be tested.',
);
const seeThemFail: BlueprintStep[] = [
  { name: 'see-tests-fail', red: true },
  {
    name: 'strengthen-tests',
    when: 'previous-passed',
    agent:
      'The test suite passes without the change, so it proves nothing yet. Write tests that fail until the task is done. Change no other code.',
  },
  { name: 'see-tests-fail', red: true, when: 'previous-passed' },
];

/** Lint and tests are not steps: the CI rounds follow every blueprint, and none can leave them out. */
const BUILT_IN: Record<TaskKind, BlueprintStep[]> = {
  simple: [{ name: 'implement', agent: 'Make the change. Keep it as small as the task allows.' }],
  standard: [
    scan,
    plan,
    {
      name: 'write-tests',
      agent:
        'Write tests for the new behaviour. They must fail now, and pass once it exists. Change no other code yet.',
    },
    ...seeThemFail,
    {
      name: 'implement',
      agent: 'Carry out the plan, so that the new tests pass and the old ones still do.',
    },
  ],
  'bug-fix': [
    scan,
    look(
      'investigate',
      'Find the root cause, without editing anything. Explain how it leads to the symptom.',
    ),
    plan,
    {
      name: 'regression-test',
      agent: 'Write a test that reproduces the bug. It must fail now. Change no other code yet.',
    },
    ...seeThemFail,
    {
      name: 'fix',
      agent: 'Fix the root cause, so that the new test passes and the old ones still do.',
    },
  ],
};

export const FOLLOW_UP: BlueprintStep = {
  name: 'follow-up',
  agent: 'Act on the latest request. If it needs no change, say why.',
};

/** A blueprint of the user's wins by its keywords, or by having a built-in one's name. */
export function chooseBlueprint(
  task: string,
  own: Record<string, Blueprint>,
): { blueprint: string; steps: BlueprintStep[] } {
  const kind = classifyTask(task);
  const byKeyword = Object.entries(own).find(([, { keywords }]) =>
    keywords.some((word) => hasWord(task, word)),
  );
  const [blueprint, custom] = byKeyword ?? [kind, own[kind]];
  if (!custom) return { blueprint, steps: BUILT_IN[kind] };
  return {
    blueprint,
    steps: [...(custom.extends ? BUILT_IN[custom.extends] : []), ...custom.steps],
  };
}
