import type { RouteName } from '@rookery/schemas/api';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef } from 'react';
import { useLocation } from 'wouter';
import { type Answer, type Call, read } from '../api/calls';
import { chime } from './chime';
import { usePreference } from './preference';

/** A hidden tab has no live stream, and that is when a notification is of most use. */
const POLL_MS = 20_000;

interface Announcement {
  /** The same in every tab, so that several tabs show one notification. */
  id: string;
  title: string;
  body: string;
  /** The page that a click opens. */
  href: string;
}

interface NotifierProps<Name extends RouteName> {
  route: Name;
  call: Call<Name>;
  announcements: (answer: Answer<Name>) => Announcement[];
}

/** Notifies of whatever appears in a route's answer from now on. Mount one for each source. */
export function Notifier<Name extends RouteName>(props: NotifierProps<Name>): ReactNode {
  const preference = usePreference();
  return preference !== 'off' && <Watcher {...props} withSound={preference === 'sound'} />;
}

function Watcher<Name extends RouteName>(
  props: NotifierProps<Name> & { withSound: boolean },
): ReactNode {
  const { route, call, announcements, withSound } = props;
  const [, navigate] = useLocation();
  const seen = useRef<Set<string>>(undefined);
  const { data } = useQuery({
    queryKey: [route, call, 'notifier'],
    queryFn: () => read(route, call),
    gcTime: 0,
    refetchInterval: POLL_MS,
    refetchIntervalInBackground: true,
  });

  useEffect(() => {
    if (data === undefined) return;
    const all = announcements(data);
    const fresh = all.filter(({ id }) => seen.current?.has(id) === false);
    seen.current = new Set([...(seen.current ?? []), ...all.map(({ id }) => id)]);
    if (withSound && fresh.length > 0) chime();
    for (const each of fresh) show(each, navigate);
  }, [data, announcements, withSound, navigate]);
  return null;
}

function show({ id, title, body, href }: Announcement, navigate: (href: string) => void): void {
  try {
    const shown = new Notification(title, { body, tag: id, silent: true });
    shown.addEventListener('click', () => {
      focus();
      navigate(href);
      shown.close();
    });
  } catch {
    // Chrome on Android grants the permission, and then allows only a service worker to use it.
  }
}
