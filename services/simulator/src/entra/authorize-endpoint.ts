import type { CallRequest } from '../core/calls';
import type { Answer } from '../core/gateway';
import { isLoopback } from '../core/http';
import { escapeMarkup } from '../core/markup';
import type { Account, Directory } from '../directory/directory';
import { refusal, requireApp } from './errors';
import type { Tokens } from './tokens';

export function authorize(request: CallRequest, directory: Directory, tokens: Tokens): Answer {
  const { query } = request;
  const { redirect_uri: redirectUri = '', code_challenge: codeChallenge, nonce, scope } = query;
  const app = requireApp(request, query.client_id);
  if (!isLoopback(redirectUri)) {
    throw refusal('invalid_request', 50011, 'Only loopback redirect URIs are registered.');
  }
  if (query.response_type !== 'code' || !scope) {
    throw refusal('invalid_request', 900144, 'A scope and response_type=code are required.');
  }
  if (!codeChallenge || query.code_challenge_method !== 'S256') {
    throw refusal('invalid_request', 9002325, 'PKCE with S256 is required.');
  }
  if (!query.login_hint) return accountChooser(query, directory.accounts);

  const back = new URL(redirectUri);
  const account = directory.find('upn', query.login_hint);
  if (account && !account.outsider) {
    const code = tokens.issue('code', {
      clientId: app.id,
      resource: 'graph',
      scopes: scope.split(' '),
      userId: account.directoryId,
      request: { redirectUri, codeChallenge, nonce },
    });
    back.searchParams.set('code', code);
  } else {
    back.searchParams.set('error', 'access_denied');
    back.searchParams.set('error_description', 'AADSTS50020: The account is not in this tenant.');
  }
  if (query.state) back.searchParams.set('state', query.state);
  return { status: 302, headers: { location: back.href } };
}

function accountChooser(query: CallRequest['query'], accounts: readonly Account[]): Answer {
  const choices = accounts
    .filter(({ outsider, guest }) => !outsider && !guest)
    .map(({ name, upn }) => {
      const href = escapeMarkup(`?${new URLSearchParams({ ...query, login_hint: upn })}`);
      return `<li><a href="${href}">${escapeMarkup(name)}</a> ${escapeMarkup(upn)}</li>`;
    });
  return {
    status: 200,
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'",
    },
    body: `<!doctype html>
<html lang="en">
<title>Pick an account</title>
<body style="font: 16px/1.9 system-ui, sans-serif; max-width: 30rem; margin: 4rem auto">
<h1>Pick an account</h1>
<p>This sign-in is simulated, and these people are made up.</p>
<ul>${choices.join('')}</ul>
</html>`,
  };
}
