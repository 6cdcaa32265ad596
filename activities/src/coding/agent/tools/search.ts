import { z } from 'zod';
import { argument, defineTool, ToolFailure } from './tool';
import { inspect, quote, quotePath } from './workspace';

const MAX_MATCHES = 200;
const MAX_LINE_BYTES = 500;
const SKIPPED_FOLDERS = [
  ...['.git', 'node_modules', 'bower_components', '.yarn', 'vendor'],
  ...['.venv', 'venv', 'site-packages', '__pycache__', '.tox'],
];
/** Matches, no matches, and cut off by `head` with SIGPIPE. */
const GREP_SUCCESSES = [0, 1, 141];

export const searchTool = defineTool({
  name: 'search',
  description: [
    'Find the lines that match a regular expression, as file:line:text.',
    `Returns up to ${MAX_MATCHES} matches, with long lines cut short.`,
    'Skips binary files, .git and dependency folders such as node_modules, vendor and .venv,',
    'unless path points into one. To find files by name, use shell with `git ls-files`.',
  ].join(' '),
  input: z.strictObject({
    pattern: argument
      .refine((pattern) => !pattern.includes('\n'), 'Must be a single line')
      .describe('Perl syntax, matched within one line. Begin with (?i) to ignore case.'),
    path: argument.optional().describe('A file or folder. The default is the whole repository.'),
  }),

  async run({ pattern, path = '.' }, context) {
    const { exitCode, output } = await inspect(searchCommand(pattern, path), context);
    if (exitCode === null || !GREP_SUCCESSES.includes(exitCode)) {
      throw new ToolFailure(`The search failed:\n${output.trim()}`);
    }

    const matches = output.split(/\r?\n/).filter(Boolean);
    const shown = matches.slice(0, MAX_MATCHES).map((match) => match.replace(/^\.\//, ''));
    if (matches.length > MAX_MATCHES) shown.push('[There are more. Narrow the pattern or path.]');
    return { output: shown.join('\n') || '[No matches]', isError: false, mayHaveWritten: false };
  },
});

function searchCommand(pattern: string, path: string): string {
  const skipped = SKIPPED_FOLDERS.filter((name) => !path.split('/').includes(name));
  const exclusions = skipped.map((name) => `--exclude-dir=${name}`).join(' ');
  // In a UTF-8 locale, grep takes a file in another encoding for binary.
  const locale = /^\p{ASCII}*$/u.test(pattern) ? 'LC_ALL=C' : '';
  // The grep of macOS has no -P. Its -E knows most of the same syntax.
  return `syntax=-P; grep -qP x <<< x 2> /dev/null || syntax=-E
    ${locale} grep -rnHI $syntax -D skip ${exclusions} -e ${quote(pattern)} ${quotePath(path)} |
      head -n ${MAX_MATCHES + 1} | cut -b 1-${MAX_LINE_BYTES}
    exit "\${PIPESTATUS[0]}"`;
}
