import { ConnectorError, type FailureKind } from '../errors';
import { gist, type Outcome } from './git';

// Git has no error codes, so these read its English messages.
const BAD_CREDENTIALS =
  /Authentication failed|could not read (Username|Password)|(error:|HTTP) 401/;
const NO_WORKFLOWS_PERMISSION = /without `?workflows?`? (permission|scope)/;
const PROTECTED = /GH006|GH013|protected branch|rule violations/i;
const NO_ACCESS =
  /(error:|HTTP) (30\d|403|404)|repository .*not found|Permission (denied|to .* denied)|does not appear to be a git repository|Host key verification failed|dubious ownership|SSL certificate|certificate verif|transport '.*' not allowed|strange hostname|No space left/i;
const NEVER_SENT =
  /Could not resolve host|Failed to connect|Couldn't connect|Connection refused|(error:|HTTP) 429/i;
/** Rejections that come from the server's state of the moment, not from its rules. */
const PASSING = /failed to (update ref|lock)|cannot lock ref|internal (server )?error|\(failure\)/i;

export function refusesCredentials({ ending, stderr }: Outcome): boolean {
  return ending === 'failed' && BAD_CREDENTIALS.test(stderr);
}

export function remoteFailure(operation: 'read' | 'push', outcome: Outcome): ConnectorError {
  const failure = (kind: FailureKind, code: string, message: string) =>
    new ConnectorError(kind, message, { code });
  const rejection = /^!\t.*\t(.*)$/m.exec(outcome.stdout.toString())?.[1] ?? '';
  const said = `${rejection}\n${outcome.stderr}`;
  const reason = outcome.ending === 'timed-out' ? 'it took too long.' : gist(said);

  if (rejection.includes('rejected]')) {
    if (NO_WORKFLOWS_PERMISSION.test(said)) {
      const message = `The change touches .github/workflows/, and Rookery lacks the \`workflows\` permission: ${reason}`;
      return failure('permanent', 'workflows-permission', message);
    }
    if (PROTECTED.test(said)) {
      const message = `A branch protection rule refused the push: ${reason}`;
      return failure('permanent', 'protected-branch', message);
    }
    // A branch named like another's folder also fails to lock, but for good.
    const passing = PASSING.test(said) && !said.includes('exists; cannot create');
    return failure(passing ? 'retry' : 'permanent', 'rejected', `The push was refused: ${reason}`);
  }
  if (refusesCredentials(outcome)) {
    const message = "The git remote refused Rookery's credentials. Check its token or App key.";
    return failure('operator', 'bad-credentials', message);
  }
  if (NO_ACCESS.test(said)) {
    const message = `Check the repository's address and Rookery's access to it: ${reason}`;
    return failure('operator', 'no-access', message);
  }
  const kind = operation === 'read' || NEVER_SENT.test(said) ? 'retry' : 'uncertain';
  return failure(kind, 'no-answer', `The git remote did not finish the ${operation}: ${reason}`);
}
