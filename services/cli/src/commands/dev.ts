import { InputError } from '@rookery/runtime';
import { relative, resolve } from 'node:path';
import { styleText } from 'node:util';
import { interruption } from '../interruption';
import { ownPolicyPath } from '../policy-path';
import { playSample } from '../sample/play';
import { linkSampleOwner, type Stack } from '../stack';
import { startLocalStack } from '../stack/local';

export async function dev(options: {
  port?: number;
  dataDir: string;
  config?: string;
  sample?: boolean;
}): Promise<void> {
  const interrupted = interruption();
  const policyPath = ownPolicyPath(options.config);
  if (options.sample && policyPath) {
    throw new InputError(
      `--sample needs the sample policy, so it cannot be used with ${policyPath}.`,
    );
  }
  const stack = await startLocalStack({
    dataDir: resolve(options.dataDir),
    apiPort: options.port,
    config: options.config,
    onLog: showProblem,
  });
  try {
    if (stack.simulated.graph && !policyPath) await linkSampleOwner(stack);
    if (options.sample) await Promise.race([playSample(stack, console.error), interrupted]);
    const link = stack.admin && (await stack.signInLink(stack.admin));
    console.log(banner(stack, { dataDir: options.dataDir, policyPath, link }));
    await Promise.race([interrupted, stack.crashed]);
  } finally {
    console.error('\nStopping…');
    await stack.stop();
  }
}

function banner(
  stack: Stack,
  { dataDir, policyPath, link }: { dataDir: string; policyPath?: string; link?: string },
): string {
  const { slack, teams, graph, github, anthropic, mail } = stack.simulated;
  const mode = (simulated: boolean): string =>
    simulated ? 'simulated' : styleText('yellow', 'REAL');
  const { DISCORD_BOT_TOKEN, TELEGRAM_BOT_TOKEN } = stack.environment;
  const neverSimulated = [DISCORD_BOT_TOKEN && 'Discord', TELEGRAM_BOT_TOKEN && 'Telegram']
    .flatMap((name) => (name ? [`, ${name} ${mode(false)}`] : []))
    .join('');
  const rows: [string, string][] = [
    ['Playground', styleText('bold', stack.simulator.url)],
    ['Console', link ? styleText('bold', link) : 'closed, until rookery.yaml names its admins'],
    ['Temporal UI', stack.temporalUiUrl ?? 'that of your own Temporal server'],
    ['API', stack.apiUrl],
    [
      'Services',
      `Slack ${mode(slack)}, Teams ${mode(teams)}, Microsoft Graph ${mode(graph)}, mail ${mode(mail)}${neverSimulated}`,
    ],
    [
      'Coding',
      `GitHub ${mode(github)}, model ${anthropic ? 'scripted' : mode(false)}${stack.unconfined ? ', sample UNCONFINED (no bubblewrap)' : ''}`,
    ],
    [
      'Policy',
      policyPath ? relative('.', policyPath) : 'the sample; write a rookery.yaml to use your own',
    ],
    ['Data, logs', dataDir],
  ];
  const table = rows.map(([label, value]) => `  ${label.padEnd(13)}${value}`);
  return [
    '',
    styleText('green', 'Rookery is ready.'),
    '',
    ...table,
    '',
    'Press Ctrl+C to stop.',
  ].join('\n');
}

/** The log files have everything; the terminal gets what needs a look. */
function showProblem(line: string): void {
  if (!/^\{"level":"(warn|error|fatal)"/.test(line)) return;
  const { service, msg, reason, err, error } = JSON.parse(line) as Record<
    'service' | 'msg',
    string
  > &
    Partial<{ reason: string } & Record<'err' | 'error', { message?: string }>>;
  const cause = reason ?? (err ?? error)?.message;
  console.error(`${service}: ${msg}${cause ? `: ${cause}` : ''}`);
}
