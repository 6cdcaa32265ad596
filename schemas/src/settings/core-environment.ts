import { z } from 'zod';
import { baseUrl, list, lowerRequired, port, required } from './environment-fields';

/** What every process takes, whichever services it is connected to. */
export const coreEnvironment = z.object({
  DATABASE_URL: required
    .regex(/^postgres(ql)?:\/\//, 'must be a postgres:// URL')
    .describe('PostgreSQL 15 or newer.'),
  DATABASE_CA_CERT_PATH: required
    .optional()
    .describe(
      'A PEM file. Turns on TLS, verified against it. Without it, `sslmode` in the URL decides.',
    ),
  TEMPORAL_ADDRESS: required.describe('`host:port` of Temporal.'),
  TEMPORAL_TLS: z
    .stringbool({ error: 'must be true or false' })
    .optional()
    .describe('Whether to use TLS. It is on by itself if an API key or any TLS variable is set.'),
  TEMPORAL_API_KEY: required.optional().describe('For Temporal Cloud.'),
  TEMPORAL_TLS_SERVER_CA_CERT_PATH: required
    .optional()
    .describe("A PEM file to trust in place of the system's authorities."),
  TEMPORAL_TLS_SERVER_NAME: required
    .optional()
    .describe("The name in the server's certificate, if the address has another."),
  TEMPORAL_TLS_CLIENT_CERT_PATH: required.optional().describe('A PEM file, for mTLS.'),
  TEMPORAL_TLS_CLIENT_KEY_PATH: required.optional().describe('Its key.'),
  TEMPORAL_NAMESPACE: required
    .default('default')
    .describe('One installation needs a namespace to itself.'),
  TEMPORAL_UI_URL: required
    .pipe(z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL' }))
    .transform((value) => value.replace(/\/$/, ''))
    .optional()
    .describe('For links from the console, and the one origin that may call the codec server.'),
  ROOKERY_ENCRYPTION_KEYS: list
    .pipe(
      z
        .array(
          z
            .string()
            .regex(
              /^[\w-]{1,32}:[\w+/-]{43}=?$/,
              'must be ID:KEY, KEY from `openssl rand -base64 32`',
            ),
        )
        .min(1, 'is empty'),
    )
    .describe('`ID:KEY,…`; the first seals. Make a key with `openssl rand -base64 32`.'),
  ROOKERY_CONFIG: required.default('rookery.yaml').describe('The policy file.'),
  ROOKERY_PUBLIC_URL: baseUrl
    .optional()
    .describe('Where browsers reach the API. Needed to sign in and to link an account.'),
  ROOKERY_RATE_LIMIT: z.coerce
    .number('must be a number')
    .int()
    .min(1)
    .default(1200)
    .describe('Calls a minute to the REST API, for each person on each replica.'),
  ROOKERY_TRUSTED_PROXIES: list
    .pipe(
      z.array(
        z.union(
          [z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()],
          'must be IP addresses or CIDR ranges',
        ),
      ),
    )
    .optional()
    .describe('Addresses or CIDR ranges whose `X-Forwarded-For` is believed.'),
  ROOKERY_WORK_DIR: required
    .optional()
    .describe('Mirrors and workspaces; only a cache. Default: `~/.cache/rookery/work`.'),
  ROOKERY_HIDDEN_PATHS: z
    .string()
    .default('')
    .describe("Further paths to hide from an agent's commands, separated by colons."),
  ROOKERY_CODING_TASKS: z.coerce
    .number('must be a number')
    .int()
    .min(1)
    .max(50)
    .default(4)
    .describe('Tasks that one worker holds at once. Others wait.'),
  PATH: z
    .string()
    .default('/usr/local/bin:/usr/bin:/bin')
    .describe("Where git, the sandbox and a repository's tools are looked for."),
  HOME: z.string().optional().describe('For a repository that is reached by ssh.'),
  SSH_AUTH_SOCK: z.string().optional().describe('For a repository that is reached by ssh.'),
  GIT_SSH_COMMAND: z.string().optional().describe('For a repository that is reached by ssh.'),
  HOST: required.default('0.0.0.0').describe('The address to listen on.'),
  PORT: port.default(3978).describe("The API's port."),
  METRICS_PORT: port
    .optional()
    .describe('Serves `/metrics` and the health probes, in the API and in workers. Default: off.'),
  ROOKERY_DRAIN_SECONDS: z.coerce
    .number('must be a number')
    .int()
    .min(1)
    .default(20)
    .describe(
      'How long a stopping worker lets its activities run on. It is gone 5 seconds after that.',
    ),
  LOG_LEVEL: lowerRequired
    .pipe(z.enum(['debug', 'info', 'warn', 'error']))
    .default('info')
    .describe('`debug`, `info`, `warn` or `error`.'),
});
