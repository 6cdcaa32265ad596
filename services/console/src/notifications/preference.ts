import { useSyncExternalStore } from 'react';
import { withStorage } from '../shell/storage';

export type Preference = 'off' | 'silent' | 'sound';

const KEY = 'rookery.notifications';
const changes = new EventTarget();
let chosen = withStorage((storage) => storage.getItem(KEY));

/** Missing on a page that is served over plain http, and in some phones' browsers. */
const permission = (): NotificationPermission =>
  'Notification' in window ? Notification.permission : 'denied';

function current(): Preference {
  return permission() === 'granted' && (chosen === 'silent' || chosen === 'sound') ? chosen : 'off';
}

function subscribe(notify: () => void): () => void {
  changes.addEventListener('change', notify);
  return () => changes.removeEventListener('change', notify);
}

export function usePreference(): Preference {
  return useSyncExternalStore(subscribe, current);
}

/** Asks the browser's leave if need be. False if that is refused. */
export async function choose(preference: Preference): Promise<boolean> {
  if (preference !== 'off' && permission() === 'default') await Notification.requestPermission();
  chosen = preference;
  withStorage((storage) => storage.setItem(KEY, preference));
  changes.dispatchEvent(new Event('change'));
  return current() === preference;
}
