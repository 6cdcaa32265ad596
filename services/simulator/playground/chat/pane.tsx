import { useId, type ReactNode } from 'react';
import type { Outcome, Snapshot } from '../../src/playground/protocol';
import { cast } from '../../src/directory/cast';
import type { Act } from '../use-simulator';
import './chat.css';

export interface PlatformProps {
  snapshot: Snapshot;
  act: Act;
  onOpenTeam(groupId: string): void;
}

interface PaneProps {
  platform: 'Teams' | 'Slack';
  pickers: ReactNode;
  children: ReactNode;
}

export function Pane({ platform, pickers, children }: PaneProps): ReactNode {
  const heading = useId();
  return (
    <section className={`pane ${platform.toLowerCase()}`} aria-labelledby={heading}>
      <header>
        <h2 id={heading}>{platform}</h2>
        {pickers}
      </header>
      {children}
    </section>
  );
}

interface PickerProps {
  label: string;
  value: string;
  options: { value: string; text: string }[];
  onChange(value: string): void;
}

export function Picker({ label, value, options, onChange }: PickerProps): ReactNode {
  const id = useId();
  return (
    <div className="picker">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.target.value)}>
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.text}
          </option>
        ))}
      </select>
    </div>
  );
}

const PARTS: Record<string, string> = {
  ada: 'approver',
  abe: 'approver',
  eli: 'escalation',
  olga: 'outsider',
};

export const personOptions = Object.entries(cast.people).map(([key, { directoryId, name }]) => ({
  value: directoryId,
  text: PARTS[key] ? `${name} (${PARTS[key]})` : name,
}));

export function OutcomeLine({ outcome }: { outcome: Outcome }): ReactNode {
  return (
    <div role="status">
      {outcome.problem && <p className="outcome problem">{outcome.problem}</p>}
      {outcome.notice && (
        <p className="outcome">
          <small>Only visible to you</small>
          {outcome.notice}
        </p>
      )}
    </div>
  );
}
