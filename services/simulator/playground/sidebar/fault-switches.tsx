import type { ReactNode } from 'react';
import type { FaultName } from '../../src/playground/protocol';
import type { Act } from '../use-simulator';

const SWITCHES: { name: FaultName; label: string; effect: string }[] = [
  {
    name: 'lose-answer',
    label: 'Lose the next answer',
    effect: 'A write succeeds, but Rookery never hears back.',
  },
  { name: 'deliver-twice', label: 'Deliver twice', effect: 'Each message reaches Rookery twice.' },
  { name: 'graph-down', label: 'Graph is down', effect: 'Every call gets a 503 until it is back.' },
];

export function FaultSwitches({ active, act }: { active: FaultName[]; act: Act }): ReactNode {
  return (
    <section className="panel faults" aria-label="Faults">
      <h2>Break something</h2>
      {SWITCHES.map(({ name, label, effect }) => (
        <button
          key={name}
          role="switch"
          aria-label={label}
          aria-describedby={`${name}-effect`}
          aria-checked={active.includes(name)}
          onClick={() => void act({ type: 'fault', name, on: !active.includes(name) })}
        >
          <span>
            <strong>{label}</strong>
            <small id={`${name}-effect`}>{effect}</small>
          </span>
          <span className="track" />
        </button>
      ))}
    </section>
  );
}
