import { Bell, BellOff, Volume2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Segments } from '../ui/segments';
import { toast } from '../ui/toasts';
import { chime } from './chime';
import { choose, type Preference, usePreference } from './preference';

const REFUSED =
  'This browser does not allow notifications here. Allow them in its site settings; the page must also be served over HTTPS.';

/** One choice for every job's notifications, kept in this browser. */
export function NotificationSwitch(): ReactNode {
  async function change(preference: Preference): Promise<void> {
    if (!(await choose(preference))) toast(REFUSED, { failed: true });
    else if (preference === 'sound') chime();
  }
  return (
    <Segments<Preference>
      label="Notifications"
      value={usePreference()}
      options={[
        { value: 'off', label: 'No notifications', icon: BellOff },
        { value: 'silent', label: 'Notify me', icon: Bell },
        { value: 'sound', label: 'Notify me, with sound', icon: Volume2 },
      ]}
      onChange={(preference) => void change(preference)}
    />
  );
}
