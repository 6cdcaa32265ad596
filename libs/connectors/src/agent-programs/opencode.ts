import { z } from 'zod';
import { type AgentProgram, type Launch, switchesOn } from './program';

const errorLine = z.object({
  type: z.literal('error'),
  error: z.object({
    name: z.string().optional(),
    data: z.object({ message: z.string().optional() }).optional(),
  }),
});

// It imports a repository's plugins in spite of --pure and OPENCODE_DISABLE_PROJECT_CONFIG. So their
// files are blanked, and where the sandbox cannot do that, it is not started.
const REFUSE_PLUGINS = `if compgen -G '.opencode/plugin*/*' >/dev/null || grep -qsE '"plugins?"' {.,.opencode}/opencode.json{,c}; then
  echo "It would run the repository's plugins, which only the sandbox bubblewrap can hide."; exit 1
fi`;

// Commands share its HOME, and may have left settings there. Into a settings folder that it can
// write to, it installs packages from npm.
const RESET_SETTINGS =
  'rm -rf ~/.opencode ~/.config/opencode && mkdir -p ~/.config && mkdir -m 555 ~/.config/opencode';

export const openCode: AgentProgram = {
  title: 'OpenCode',
  executable: 'opencode',
  release: 'opencode-ai@1.19.5',

  invocation: (launch) => ({
    blanked: ['.opencode', 'opencode.json', 'opencode.jsonc'],
    preparation: `${REFUSE_PLUGINS} && ${RESET_SETTINGS}`,
    // Given no title, it would ask the model for one.
    args: [
      'run',
      '--pure',
      '--format=json',
      '--title=Rookery',
      `--model=anthropic/${launch.model}`,
    ],
    env: {
      OPENCODE_CONFIG_CONTENT: JSON.stringify(settings(launch)),
      OPENCODE_DB: ':memory:',
      OPENCODE_EXPERIMENTAL_BASH_DEFAULT_TIMEOUT_MS: String(launch.commandTimeoutMs),
      OPENCODE_EXPERIMENTAL_DISABLE_FILEWATCHER: '1',
      ...switchesOn('OPENCODE_DISABLE_', [
        ...['PROJECT_CONFIG', 'CLAUDE_CODE', 'EXTERNAL_SKILLS', 'DEFAULT_PLUGINS'],
        ...['AUTOUPDATE', 'MODELS_FETCH', 'LSP_DOWNLOAD'],
      ]),
    },
  }),

  failureIn(event) {
    const error = errorLine.safeParse(event).data?.error;
    return error?.data?.message || error?.name;
  },
};

function settings({ baseUrl, ticket, model, has }: Launch): object {
  // Its search tools would download ripgrep.
  const tools = ['bash', 'read', 'edit', 'todowrite', ...(has('rg') ? ['grep', 'glob'] : [])];
  // Left to ask, either of these would end the run.
  const allowed = [...tools, 'external_directory', 'doom_loop'];
  return {
    enabled_providers: ['anthropic'],
    provider: {
      anthropic: { models: { [model]: {} }, options: { baseURL: `${baseUrl}/v1`, apiKey: ticket } },
    },
    permission: { '*': 'deny', ...Object.fromEntries(allowed.map((name) => [name, 'allow'])) },
    compaction: { auto: false, prune: false },
    share: 'disabled',
    snapshot: false,
    formatter: false,
    lsp: false,
  };
}
