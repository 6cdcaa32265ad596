import { resolve } from 'node:path';
import type { Git, Outcome, RunOptions } from './git';
import { refusesCredentials } from './remote-failures';

export interface Remote {
  /** An https, ssh or file URL, or a local path. */
  url: string;
  /**
   * Asked afresh for each network operation. If the remote refuses the answer, it is asked once
   * more and told which token that was, so that a cache can drop it.
   */
  token?: (refused?: string) => Promise<string>;
}

export interface Address {
  transport: 'http' | 'ssh' | 'local';
  url: string;
}

export function addressOf({ url }: Remote): Address {
  if (/^https?:\/\//i.test(url)) return { transport: 'http', url };
  if (url.startsWith('file://')) return { transport: 'local', url };
  // As git reads it: a colon before any slash names a host or a scheme.
  if (/^[^/]+:/.test(url)) return { transport: 'ssh', url };
  return { transport: 'local', url: resolve(url) };
}

const HTTP_SETTINGS = { 'http.lowSpeedLimit': '1', 'http.lowSpeedTime': '120' };

/** Runs the commands that reach a remote, with its credentials and no others. */
export class Network {
  constructor(private readonly sshEnvironment: Record<string, string> = {}) {}

  async attempt(git: Git, remote: Remote, args: string[], deadlineMs: number): Promise<Outcome> {
    const run = (options: RunOptions) => git.attempt(args, { ...options, deadlineMs });
    const { transport } = addressOf(remote);
    if (transport === 'local') return run({});
    if (transport === 'ssh') {
      const environment = { GIT_SSH_COMMAND: 'ssh -o BatchMode=yes', ...this.sshEnvironment };
      return run({ environment });
    }
    if (!remote.token) return redact(await run({ settings: HTTP_SETTINGS }));

    const runWith = async (token: string) => {
      const basic = Buffer.from(`x-access-token:${token}`).toString('base64');
      const settings = {
        ...HTTP_SETTINGS,
        'http.extraHeader': `Authorization: Basic ${basic}`,
        'http.followRedirects': 'false', // The header would follow, to any host.
      };
      return redact(await run({ settings }), token, basic);
    };
    const token = await remote.token();
    const outcome = await runWith(token);
    return refusesCredentials(outcome) ? runWith(await remote.token(token)) : outcome;
  }
}

/** A server may repeat what it was sent. */
function redact(outcome: Outcome, ...secrets: string[]): Outcome {
  if (outcome.ending === 'succeeded') return outcome;
  const clean = (text: string) =>
    secrets
      .filter(Boolean)
      .reduce((rest, secret) => rest.replaceAll(secret, '[redacted]'), text)
      .replace(/\/\/[^/@\s]+@/g, '//');
  const { ending, stdout, stderr } = outcome;
  return { ending, stdout: Buffer.from(clean(stdout.toString())), stderr: clean(stderr) };
}
