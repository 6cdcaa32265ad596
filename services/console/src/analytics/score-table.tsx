import type { ReactNode } from 'react';
import { type Period, PILLARS } from './trend';

interface ScoreTableProps {
  label: string;
  /** The heading of the first column. */
  of: string;
  rows: { key: string; head: ReactNode; period: Period | null; current?: boolean }[];
}

export function ScoreTable({ label, of, rows }: ScoreTableProps): ReactNode {
  return (
    <div className="card scrolling" role="group" aria-label={label} tabIndex={0}>
      <table className="scores">
        <thead>
          <tr>
            <th scope="col">{of}</th>
            {PILLARS.map(({ id, name }) => (
              <th key={id} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ key, head, period, current }) => (
            <tr key={key} className={current ? 'current' : undefined}>
              <th scope="row">{head}</th>
              <Scores period={period} />
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Scores({ period }: { period: Period | null }): ReactNode {
  const scores = period?.scores;
  if (!scores) {
    return (
      <td colSpan={PILLARS.length} className="muted">
        {period?.withheld && <span className="tag">Withheld</span>}
        {period?.withheld?.explanation ?? 'No period has been scored yet.'}
      </td>
    );
  }
  return PILLARS.map(({ id, name }) => {
    const score = scores[id];
    return (
      <td key={id} data-pillar={name}>
        {score === null ? (
          <span className="muted">No evidence</span>
        ) : (
          <span className="score">
            {score}
            <progress aria-hidden value={score} max={100} />
          </span>
        )}
      </td>
    );
  });
}
