import { type PointerEvent, type ReactNode, useState } from 'react';
import { dayText, periodText } from '../text/format';
import { describeTrend, type Period, type PILLARS, runsOf, slotsOf } from './trend';

interface TrendChartProps {
  pillar: (typeof PILLARS)[number];
  periods: Period[];
}

export function TrendChart({ pillar, periods }: TrendChartProps): ReactNode {
  const slots = slotsOf(periods, pillar.id);
  const runs = runsOf(slots);
  const points = runs.flat();
  const [pointedAt, setPointedAt] = useState<number>();
  const pointed = slots.findLast(({ left }) => pointedAt !== undefined && left <= pointedAt);
  const shown = pointed ?? points.at(-1);
  const [first, last] = [periods.at(0), periods.at(-1)];

  function point({ clientX, currentTarget }: PointerEvent): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    setPointedAt((100 * (clientX - left)) / width);
  }

  return (
    <figure className="card chart">
      <figcaption className="spread">
        <div>
          <strong>{pillar.name}</strong>
          <small>{pillar.meaning}</small>
        </div>
        <div className="reading">
          <b>{shown?.score ?? '–'}</b>
          <small>
            {shown?.period.withheld ? 'Withheld' : shown ? periodText(shown.period) : 'No score'}
          </small>
        </div>
      </figcaption>
      <svg
        role="img"
        aria-label={`${pillar.name}: ${describeTrend(slots)}`}
        onPointerMove={point}
        onPointerDown={point}
        onPointerLeave={() => setPointedAt(undefined)}
      >
        {slots.map(
          ({ period, left, width }) =>
            period.withheld && (
              <rect
                key={period.from}
                className="withheld"
                x={`${left}%`}
                width={`${width}%`}
                height="100%"
              />
            ),
        )}
        {[0, 50, 100].map((score) => (
          <g key={score}>
            <line className="grid" x2="100%" y1={`${100 - score}%`} y2={`${100 - score}%`} />
            <text x={-6} y={`${100 - score}%`}>
              {score}
            </text>
          </g>
        ))}
        {/* Only the lines are stretched, so that text and dots keep their shape at any width. */}
        <svg viewBox="0 0 100 100" preserveAspectRatio="none">
          {runs.map((run, index) => (
            <polyline
              key={index}
              points={run.map(({ x, score }) => `${x},${100 - score}`).join(' ')}
            />
          ))}
        </svg>
        {pointed && <line className="cursor" x1={`${pointed.x}%`} x2={`${pointed.x}%`} y2="100%" />}
        {points.map(({ period, x, score }) => (
          <circle
            key={period.from}
            cx={`${x}%`}
            cy={`${100 - score}%`}
            r={period === shown?.period ? 3.5 : 1.75}
          />
        ))}
      </svg>
      <small className="spread axis" aria-hidden>
        <span>{first && dayText(first.from)}</span>
        <span>{last && dayText(last.to)}</span>
      </small>
    </figure>
  );
}
