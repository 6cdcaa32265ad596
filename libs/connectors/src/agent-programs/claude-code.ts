import { z } from 'zod';
import { type AgentProgram, switchesOn } from './program';

const TOOLS = 'Bash,Read,Edit,Write,Grep,Glob';

/** A result whose subtype is `success` can still be an error. */
const failedResult = z.object({
  type: z.literal('result'),
  is_error: z.literal(true),
  subtype: z.string().optional(),
  result: z.string().optional(),
  errors: z.array(z.string()).optional(),
});

export const claudeCode: AgentProgram = {
  title: 'Claude Code',
  executable: 'claude',
  release: '@anthropic-ai/claude-code@2.1.353',

  invocation: ({ baseUrl, ticket, model, commandTimeoutMs }) => ({
    args: [
      ...['--print', '--output-format=stream-json', '--verbose', '--no-session-persistence'],
      ...['--safe-mode', '--setting-sources=', '--strict-mcp-config'],
      ...[`--tools=${TOOLS}`, `--allowedTools=${TOOLS}`, '--permission-mode=dontAsk'],
      `--model=${model}`,
    ],
    env: {
      ANTHROPIC_BASE_URL: baseUrl,
      ANTHROPIC_API_KEY: ticket,
      API_TIMEOUT_MS: String(60 * 60_000),
      BASH_DEFAULT_TIMEOUT_MS: String(commandTimeoutMs),
      BASH_MAX_TIMEOUT_MS: String(commandTimeoutMs),
      CLAUDE_CODE_ATTRIBUTION_HEADER: '0',
      CLAUDE_CODE_MAX_RETRIES: '0',
      DISABLE_AUTO_COMPACT: '1',
      ...switchesOn('CLAUDE_CODE_DISABLE_', [
        ...['NONESSENTIAL_TRAFFIC', 'OFFICIAL_MARKETPLACE_AUTOINSTALL', 'EXPERIMENTAL_BETAS'],
        ...['AUTO_MEMORY', 'BACKGROUND_TASKS', 'GIT_INSTRUCTIONS'],
      ]),
    },
  }),

  failureIn(event) {
    const { data } = failedResult.safeParse(event);
    return data?.result || data?.errors?.join(' ') || data?.subtype;
  },
};
