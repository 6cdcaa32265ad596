import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { SignIn } from '../access/sign-in';
import { readMe } from '../api/calls';
import { MeContext } from '../api/me';
import { Loaded } from '../ui/loaded';
import { Shell } from './shell';

export function App(): ReactNode {
  const me = useQuery({
    queryKey: ['getMe'],
    queryFn: readMe,
    // Another tab may have signed in or out, which changes the CSRF token.
    refetchOnWindowFocus: 'always',
  });
  if (me.data === null) return <SignIn />;
  if (me.data) {
    return (
      <MeContext value={me.data}>
        <Shell />
      </MeContext>
    );
  }
  return (
    <main className="centred">
      <Loaded query={me}>{() => null}</Loaded>
    </main>
  );
}
