import {
  CircleAlert,
  CircleCheck,
  CircleDashed,
  CircleMinus,
  CircleX,
  LoaderCircle,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';

export type Tone = 'good' | 'bad' | 'warn' | 'waiting' | 'busy' | 'plain';

export interface Status {
  label: string;
  tone: Tone;
}

/** Each tone has a shape of its own, so that nothing is told by colour alone. */
const ICONS: Record<Tone, LucideIcon> = {
  good: CircleCheck,
  bad: CircleX,
  warn: CircleAlert,
  waiting: CircleDashed,
  busy: LoaderCircle,
  plain: CircleMinus,
};

export function StatusIcon({ tone, label }: { tone: Tone; label?: string }): ReactNode {
  const Icon = ICONS[tone];
  return (
    <Icon
      className={`ink ${tone} ${tone === 'busy' ? 'spinning' : ''}`}
      {...(label && { role: 'img', 'aria-label': label })}
    />
  );
}

export function Badge({ tone, label }: Status): ReactNode {
  return (
    <span className={`badge ${tone}`}>
      <StatusIcon tone={tone} />
      {label}
    </span>
  );
}

interface NoticeProps {
  tone: Tone;
  role?: 'alert' | 'status';
  action?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone, role, action, children }: NoticeProps): ReactNode {
  return (
    <div className={`notice ${tone}`} role={role}>
      <StatusIcon tone={tone} />
      <div>{children}</div>
      {action}
    </div>
  );
}

/** How much of a budget is left. It turns red in the last tenth. */
export function Meter({ used, of }: { used: number; of: number }): ReactNode {
  return (
    <progress
      className={used >= 0.9 * of ? 'bad' : ''}
      aria-label="Budget left"
      value={of - used}
      max={of}
    />
  );
}
