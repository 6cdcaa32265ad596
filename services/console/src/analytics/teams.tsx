import { ChartLine, EyeOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useRead } from '../api/queries';
import { countOf, periodText } from '../text/format';
import { useFilters } from '../ui/filters';
import { Empty, Loaded } from '../ui/loaded';
import { Section } from '../ui/page';
import { Disclosure } from '../ui/row';
import { Segments } from '../ui/segments';
import { Insights } from './insights';
import { ScoreTable } from './score-table';
import { type Period, PILLARS } from './trend';
import { TrendChart } from './trend-chart';

const KINDS = [
  { value: 'daily', label: 'Daily' },
  { value: 'weekly', label: 'Weekly' },
];

export function Teams(): ReactNode {
  const query = useRead('listAnalyticsTeams', {});
  const filters = useFilters();
  const kind = filters.oneOf('kind', ['weekly']) ?? 'daily';
  return (
    <Loaded query={query}>
      {({ items }) => {
        const team =
          items.find(({ name }) => name === filters.get('team')) ??
          items.find(({ latest }) => latest?.scores) ??
          items[0];
        if (!team) {
          return (
            <Empty icon={ChartLine} title="No team's scores are yours to see">
              They are shown to the team's owners in rookery.yaml, and to admins.
            </Empty>
          );
        }
        const rows = items.map(({ name, latest, channels, deletionDueAt }) => ({
          key: name,
          period: latest,
          current: name === team.name,
          head: (
            <>
              <Link
                href={`/analytics?${new URLSearchParams({ team: name, kind })}`}
                aria-current={name === team.name}
              >
                {name}
              </Link>
              <small>
                {deletionDueAt ? 'Paused for deletion' : countOf(channels, 'channel')}
                {latest && ` · ${periodText(latest)}`}
              </small>
            </>
          ),
        }));
        return (
          <div className="sections">
            <ScoreTable label="Latest scores" of="Team" rows={rows} />
            <Section
              title={`Trends for ${team.name}`}
              aside={
                <Segments
                  label="Period"
                  value={kind}
                  options={KINDS}
                  onChange={(value) => filters.set('kind', value)}
                />
              }
            >
              <Trends team={team.name} kind={kind} />
            </Section>
            <Insights team={team.name} kind={kind} />
          </div>
        );
      }}
    </Loaded>
  );
}

function Trends({ team, kind }: { team: string; kind: 'daily' | 'weekly' }): ReactNode {
  const query = useRead('listScores', { params: { team }, query: { kind } });
  return (
    <Loaded query={query}>
      {({ items }) => {
        if (!items.some(({ scores }) => scores)) {
          const withheld = items.at(-1)?.withheld;
          return (
            <div className="card">
              <Empty
                icon={withheld ? EyeOff : ChartLine}
                title={withheld ? 'Withheld, to protect individuals' : 'No scores yet'}
              >
                {withheld?.explanation ??
                  'A period is scored once it has ended, if a channel of the team is read.'}
              </Empty>
            </div>
          );
        }
        const rows = items.map((period) => ({
          key: period.from,
          head: periodText(period),
          period,
        }));
        return (
          <>
            <div className="charts">
              {PILLARS.map((pillar) => (
                <TrendChart key={pillar.id} pillar={pillar} periods={items} />
              ))}
              <Legend periods={items} />
            </div>
            <Disclosure className="as-table" summary="Show as a table">
              {() => <ScoreTable label="Scores by period" of="Period" rows={rows.toReversed()} />}
            </Disclosure>
          </>
        );
      }}
    </Loaded>
  );
}

function Legend({ periods }: { periods: Period[] }): ReactNode {
  const withheld = periods.flatMap((period) => period.withheld ?? []);
  // Explanations of one reason differ only in their figures. The latest stands for all.
  const reasons = new Map(withheld.map(({ reason, explanation }) => [reason, explanation]));
  return (
    <div className="legend">
      <p>Scores run from 0 to 100, and higher is better. A period with no evidence is a gap.</p>
      {withheld.length > 0 && (
        <p>
          <i className="swatch" />
          <strong>{countOf(withheld.length, 'period')} withheld.</strong>{' '}
          {[...reasons.values()].join(' ')}
        </p>
      )}
    </div>
  );
}
