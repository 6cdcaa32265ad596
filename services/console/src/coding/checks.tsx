import { ListChecks } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Answer } from '../api/calls';
import { labelOf } from '../text/format';
import { Empty } from '../ui/loaded';
import { Disclosure, Output } from '../ui/row';
import { Badge } from '../ui/status';
import { STEP_STATUSES } from './words';

export function Checks({ checks }: Pick<Answer<'getTask'>, 'checks'>): ReactNode {
  if (checks.length === 0) {
    return (
      <div className="card">
        <Empty icon={ListChecks} title="No check has run">
          Rookery runs lint and the tests itself, once there is a change.
        </Empty>
      </div>
    );
  }
  return (
    <ul className="card" aria-label="Checks">
      {checks.map(({ step, name, command, passed, output }, index) => (
        <li key={index} className="check">
          <Disclosure
            startOpen={!passed && index === checks.length - 1}
            summary={
              <>
                <span className="one-line check-name">
                  <strong>{labelOf(name)}</strong> <span className="muted">· {labelOf(step)}</span>
                </span>
                <span className="mono muted one-line grow">{command}</span>
                <Badge {...STEP_STATUSES[passed ? 'passed' : 'failed']} />
              </>
            }
          >
            {() => <Output text={output || 'No output was kept.'} />}
          </Disclosure>
        </li>
      ))}
    </ul>
  );
}
