import { tool } from '../anthropic/script';
import { summary, type Sample, type SampleScript } from './sample';

const SOURCE = 'billing/money.py';
// Without -B, an edit within a second of the last run could be hidden by stale bytecode.
const commands = { lint: 'python3 -B scripts/lint.py', test: 'python3 -B -m unittest' };

const testFile = (name: string, body: string) => `import unittest

from billing import money


class ${name}(unittest.TestCase):
${body}
`;

const files = {
  '.gitignore': '__pycache__/\n',
  'AGENTS.md': `# Working here

- Use the standard library only. Amounts are whole cents.
- Every function in billing/ has a docstring.
- Run \`${commands.test}\` and \`${commands.lint}\` before you finish.
`,
  'README.md': '# billing\n\nSplits bills between people.\n',
  'billing/__init__.py': '',
  [SOURCE]: `def split(cents, n):
    """Divide an amount into equal shares."""
    return [cents // n] * n
`,
  'scripts/lint.py': `import ast
import pathlib
import sys

problems = [
    f"{path}:{node.lineno}: {node.name} needs a docstring"
    for path in sorted(pathlib.Path("billing").rglob("*.py"))
    for node in ast.walk(ast.parse(path.read_text(), str(path)))
    if isinstance(node, ast.FunctionDef) and not ast.get_docstring(node)
]
sys.exit("\\n".join(problems) or 0)
`,
  'tests/__init__.py': '',
  'tests/test_split.py': testFile(
    'SplitTest',
    `    def test_even_shares(self):
        self.assertEqual(money.split(900, 3), [300, 300, 300])

    def test_one_person_pays_all(self):
        self.assertEqual(money.split(500, 1), [500])`,
  ),
};

const scan = [
  { tools: [tool.read('README.md'), tool.search('def split')] },
  { text: `The arithmetic is in ${SOURCE}, and is tested with unittest.` },
];

const remainderTest = testFile(
  'RemainderTest',
  `    def test_no_cent_is_lost(self):
        self.assertEqual(money.split(1000, 3), [334, 333, 333])`,
);

const fairShares = `    share, spare = divmod(cents, n)
    return [share + 1] * spare + [share] * (n - spare)`;

const bugFix: SampleScript = {
  task: 'fix the bug that loses a cent in billing',
  slug: 'fix-lost-cent',
  steps: {
    scan,
    investigate: [
      { tools: [tool.read(SOURCE)] },
      { text: 'split() rounds every share down and drops the remainder.' },
    ],
    plan: [{ text: '1. Test an uneven split.\n2. Hand out the spare cents.' }],
    'regression-test': [
      { tools: [tool.write('tests/test_remainder.py', remainderTest)] },
      { text: 'Added a test that splits 1000 cents three ways.' },
    ],
    fix: [
      { tools: [tool.replace(SOURCE, '    return [cents // n] * n', fairShares)] },
      { tools: [tool.shell(commands.test)] },
      { text: 'The first shares now take the spare cents.' },
    ],
    summarize: summary(
      'fix(money): keep the remainder of a split',
      'Shares were rounded down, so they could add up to less than the bill.',
    ),
  },
};

const tipTest = testFile(
  'TipTest',
  `    def test_tip_is_added(self):
        self.assertEqual(money.with_tip(1000, 15), 1150)`,
);

const withTip = `def with_tip(cents, percent):
    """Add a tip, rounded down to a whole cent."""
    return cents + cents * percent // 100


def split(`;

const feature: SampleScript = {
  task: 'implement tips in billing',
  slug: 'add-tips',
  steps: {
    scan,
    plan: [{ text: '1. Test a 15% tip.\n2. Add with_tip().' }],
    'write-tests': [
      { tools: [tool.write('tests/test_tip.py', tipTest)] },
      { text: 'Added a test for tips.' },
    ],
    implement: [
      { tools: [tool.replace(SOURCE, 'def split(', withTip)] },
      { text: 'Added with_tip().' },
    ],
    summarize: summary('feat(money): add tips', 'with_tip() adds a percentage to an amount.'),
  },
};

const simple: SampleScript = {
  task: 'rename the parameter n to people in billing',
  slug: 'rename-n-to-people',
  steps: {
    implement: [
      { tools: [tool.write(SOURCE, files[SOURCE].replace(/\bn\b/g, 'people'))] },
      { text: 'Renamed the parameter.' },
    ],
    summarize: summary('refactor(money): rename n to people', 'The name now says what it counts.'),
  },
};

export const python: Sample = {
  name: 'billing',
  files,
  commands,
  scripts: { bugFix, feature, simple },
};
