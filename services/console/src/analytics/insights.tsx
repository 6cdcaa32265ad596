import { ThumbsDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Answer, write } from '../api/calls';
import { useRead } from '../api/queries';
import { countOf, dayText, labelOf, periodText } from '../text/format';
import { ActionButton } from '../ui/button';
import { RunLink } from '../ui/links';
import { Loaded } from '../ui/loaded';
import { Section } from '../ui/page';
import { Row } from '../ui/row';
import { StatusIcon } from '../ui/status';

type Report = NonNullable<Answer<'getLatestReport'>['report']>;

export function Insights({ team, kind }: { team: string; kind: Report['kind'] }): ReactNode {
  const query = useRead('getLatestReport', { params: { team }, query: { kind } });
  return (
    <Section title="Insights" aside={<RunLink url={query.data?.report?.runUrl ?? null} />}>
      <Loaded query={query}>
        {({ report }) =>
          report ? (
            <Findings report={report} />
          ) : (
            <p className="none">There is no {kind} report for this team.</p>
          )
        }
      </Loaded>
    </Section>
  );
}

function Findings({ report }: { report: Report }): ReactNode {
  const { number, summary, insights, anomalies, baseline } = report;
  return (
    <>
      <p className="muted">
        {periodText(report)} · {countOf(report.messages, 'message')} ·{' '}
        {countOf(report.members, 'member')}
        {baseline.warmingUp && ' · too few days so far to tell what is unusual'}
      </p>
      {summary && <p className="card padded prose">{summary}</p>}
      {insights.length + anomalies.length === 0 ? (
        <p className="none">Nothing stood out in this period.</p>
      ) : (
        <ul className="card findings">
          {insights.map(({ rule, severity, text, advice, notUseful }) => (
            <Row
              key={rule}
              lead={<StatusIcon tone="warn" />}
              title={
                <>
                  {severity === 'high' && <span className="tag">{labelOf(severity)}</span>}
                  {text}
                </>
              }
              note={advice}
            >
              {notUseful ? (
                <small>Marked as not useful</small>
              ) : (
                <ActionButton
                  look="quiet"
                  icon={ThumbsDown}
                  perform={() => write('markNotUseful', { params: { number }, body: { rule } })}
                >
                  Not useful
                </ActionButton>
              )}
            </Row>
          ))}
          {anomalies.map(({ day, text, confidence }, index) => (
            <Row
              key={index}
              lead={<StatusIcon tone="waiting" />}
              title={text}
              note={`Unusual on ${dayText(day)}, with ${Math.round(100 * confidence)}% confidence.`}
            />
          ))}
        </ul>
      )}
    </>
  );
}
