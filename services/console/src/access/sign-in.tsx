import { useQuery } from '@tanstack/react-query';
import { ApiError } from '@rookery/schemas/api';
import { type ReactNode, useEffect } from 'react';
import { Brand } from '../shell/brand';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/status';

const FAILURES = new Map([
  ['expired', 'That sign-in has expired, or was used already. Start again.'],
  ['denied', 'Your account has no role in Rookery. Ask an admin for one.'],
  ['failed', 'The sign-in did not work. Try again, and tell an admin if it keeps failing.'],
]);

async function readMethods(): Promise<{ oidc: boolean }> {
  const response = await fetch('/auth/methods');
  if (!response.ok) throw new ApiError(response.status, `Rookery answered ${response.status}.`);
  return (await response.json()) as { oidc: boolean };
}

export function SignIn(): ReactNode {
  const methods = useQuery({ queryKey: ['signInMethods'], queryFn: readMethods });
  useEffect(() => {
    document.title = 'Sign in · Rookery';
  }, []);

  const failure = FAILURES.get(new URLSearchParams(location.search).get('signIn') ?? '');
  const next = failure ? '/' : location.pathname + location.search;

  return (
    <main className="centred">
      <div className="sign-in card stack">
        <Brand />
        <div>
          <h1>Sign in</h1>
          <p className="lead">See and steer what people have asked for in chat.</p>
        </div>
        {failure && (
          <Notice tone="bad" role="alert">
            {failure}
          </Notice>
        )}
        <Loaded query={methods}>
          {({ oidc }) =>
            oidc ? (
              <a className="button primary" href={`/auth/login?${new URLSearchParams({ next })}`}>
                Sign in with your work account
              </a>
            ) : (
              <>
                <p>Ask whoever runs Rookery for a one-time link. They make it with:</p>
                <pre className="output">rookery sign-in-link EMAIL</pre>
              </>
            )
          }
        </Loaded>
      </div>
    </main>
  );
}
