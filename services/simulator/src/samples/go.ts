import { tool } from '../anthropic/script';
import { summary, type Sample, type SampleScript } from './sample';

const SOURCE = 'pager.go';
const commands = { lint: 'go vet ./...', test: 'go test ./...' };

const testFile = (name: string, call: string, want: number) => `package pager

import "testing"

func ${name}(t *testing.T) {
\tif got := ${call}; got != ${want} {
\t\tt.Errorf("${call} = %d, want ${want}", got)
\t}
}
`;

const files = {
  'AGENTS.md': `# Working here

- Use the standard library only. Pages count from 1.
- Run \`${commands.test}\` and \`${commands.lint}\` before you finish.
`,
  'README.md': '# pager\n\nArithmetic for lists that are shown a page at a time.\n',
  'go.mod': 'module co.test/pager\n\ngo 1.21\n',
  [SOURCE]: `// Package pager divides lists into pages.
package pager

// Version is the release of this package.
const Version = "1.0.0"

// Pages says how many pages the items fill.
func Pages(items, size int) int {
\treturn items / size
}
`,
  'pager_test.go': testFile('TestFullPages', 'Pages(20, 10)', 2),
};

const scan = [
  { tools: [tool.read('README.md'), tool.search('func Pages')] },
  { text: `The package is ${SOURCE}, and is tested with go test.` },
];

const bugFix: SampleScript = {
  task: 'fix the bug that drops the last page in pager',
  slug: 'fix-last-page',
  steps: {
    scan,
    investigate: [
      { tools: [tool.read(SOURCE)] },
      { text: 'Pages rounds down, so a page that is not full is not counted.' },
    ],
    plan: [{ text: '1. Test a list with a short last page.\n2. Round up.' }],
    'regression-test': [
      { tools: [tool.write('last_page_test.go', testFile('TestLastPage', 'Pages(21, 10)', 3))] },
      { text: 'Added a test with 21 items in pages of 10.' },
    ],
    fix: [
      { tools: [tool.replace(SOURCE, 'items / size', '(items + size - 1) / size')] },
      { text: 'Pages now rounds up.' },
    ],
    summarize: summary(
      'fix: count a last page that is not full',
      'The page count was rounded down, which hid the last items of a list.',
    ),
  },
};

const offset = `package pager

// Offset says how many items come before a page.
func Offset(page, size int) int {
\treturn (page - 1) * size
}
`;

const feature: SampleScript = {
  task: 'implement page offsets in pager',
  slug: 'add-page-offsets',
  steps: {
    scan,
    plan: [{ text: '1. Test the offset of the third page.\n2. Add Offset.' }],
    'write-tests': [
      { tools: [tool.write('offset_test.go', testFile('TestOffset', 'Offset(3, 10)', 20))] },
      { text: 'Added a test for offsets.' },
    ],
    implement: [{ tools: [tool.write('offset.go', offset)] }, { text: 'Added Offset.' }],
    summarize: summary('feat: add page offsets', 'Offset says where in a list a page starts.'),
  },
};

const simple: SampleScript = {
  task: 'bump the version to 1.1.0 in pager',
  slug: 'bump-version',
  steps: {
    implement: [
      { tools: [tool.replace(SOURCE, '"1.0.0"', '"1.1.0"')] },
      { text: 'Bumped the version.' },
    ],
    summarize: summary('chore: bump the version to 1.1.0', 'Version is now 1.1.0.'),
  },
};

export const go: Sample = { name: 'pager', files, commands, scripts: { bugFix, feature, simple } };
