import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';

interface RowProps {
  lead?: ReactNode;
  title: ReactNode;
  /** Makes the whole row a link. */
  href?: string;
  detail?: ReactNode;
  /** Shown in full, where `detail` is cut to a line. */
  note?: ReactNode;
  children?: ReactNode;
}

export function Row({ lead, title, href, detail, note, children }: RowProps): ReactNode {
  return (
    <li className="row">
      {lead && <div className="row-lead">{lead}</div>}
      <div className="row-main">
        {href ? (
          <Link className="row-title" href={href}>
            {title}
          </Link>
        ) : (
          <div className="row-title">{title}</div>
        )}
        {detail && <div className="row-detail">{detail}</div>}
        {note && <div className="row-note">{note}</div>}
      </div>
      <div className="row-end">{children}</div>
    </li>
  );
}

interface DisclosureProps {
  summary: ReactNode;
  /** Called only while it is open, so that a long list of closed ones costs little. */
  children: () => ReactNode;
  startOpen?: boolean;
  className?: string;
}

export function Disclosure(props: DisclosureProps): ReactNode {
  const { summary, children, startOpen = false, className } = props;
  const [open, setOpen] = useState(startOpen);
  return (
    <details
      className={className}
      open={open}
      onToggle={({ currentTarget }) => setOpen(currentTarget.open)}
    >
      <summary>
        <ChevronRight className="chevron" />
        {summary}
      </summary>
      {open && children()}
    </details>
  );
}

/** It scrolls, so the keyboard must be able to reach it. */
export function Output({ text, tone }: { text: string; tone?: 'good' | 'bad' }): ReactNode {
  return (
    <pre className={`output ${tone ?? ''}`} tabIndex={0}>
      {text}
    </pre>
  );
}
