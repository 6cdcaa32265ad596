import type { ReactNode } from 'react';

/** Anything but a web or mail address stays text. */
export function SafeLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  if (!/^(https?|mailto):/i.test(href)) return children;
  return (
    <a href={href} target="_blank" rel="noreferrer">
      {children}
    </a>
  );
}
