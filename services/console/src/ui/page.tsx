import { ChevronLeft } from 'lucide-react';
import { type ReactNode, useEffect, useId } from 'react';
import { Link } from 'wouter';

interface PageProps {
  title: string;
  lead?: ReactNode;
  parent?: { href: string; label: string };
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, lead, parent, actions, children }: PageProps): ReactNode {
  useEffect(() => {
    document.title = `${title} · Rookery`;
  }, [title]);

  return (
    <div className="page">
      <header className="page-head">
        {parent && (
          <Link className="back" href={parent.href}>
            <ChevronLeft />
            {parent.label}
          </Link>
        )}
        <div className="page-title">
          <h1 tabIndex={-1}>{title}</h1>
          {lead && <div className="lead">{lead}</div>}
        </div>
        <div className="actions">{actions}</div>
      </header>
      {children}
    </div>
  );
}

interface SectionProps {
  title: string;
  count?: number;
  aside?: ReactNode;
  children: ReactNode;
}

export function Section({ title, count, aside, children }: SectionProps): ReactNode {
  const heading = useId();
  return (
    <section className="section" aria-labelledby={heading}>
      <div className="section-head">
        <h2 id={heading}>{title}</h2>
        {count ? <span className="count">{count}</span> : null}
        <div className="actions">{aside}</div>
      </div>
      {children}
    </section>
  );
}

export interface Tab {
  href: string;
  label: string;
  current: boolean;
  count?: number;
}

export function Tabs({ label, tabs }: { label: string; tabs: Tab[] }): ReactNode {
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map(({ href, label, current, count }) => (
        <Link key={href} href={href} aria-current={current ? 'page' : undefined}>
          {label}
          {count ? <span className="count">{count}</span> : null}
        </Link>
      ))}
    </nav>
  );
}

/** Labels and values. A fact with no value is left out. */
export function Facts({ facts }: { facts: [label: string, value: ReactNode][] }): ReactNode {
  return (
    <dl className="facts">
      {facts.map(([label, value], index) =>
        value ? (
          <div key={index}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ) : null,
      )}
    </dl>
  );
}
