import { ArrowUpRight, Download, Workflow } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { webAddress } from '../text/safe';

/** The only way that an address from data becomes a link. Nothing, unless it is http(s). */
export function OutsideLink({
  url,
  ...rest
}: { url: string | null | undefined } & ComponentProps<'a'>): ReactNode {
  const href = webAddress(url);
  return href && <a {...rest} href={href} target="_blank" rel="noreferrer" />;
}

/** With `of`, it is an icon for a row. */
export function RunLink({ url, of }: { url: string | null; of?: string }): ReactNode {
  return of ? (
    <OutsideLink
      url={url}
      className="button quiet icon"
      title="Open in Temporal"
      aria-label={`Open ${of} in Temporal`}
    >
      <Workflow />
    </OutsideLink>
  ) : (
    <OutsideLink url={url} className="button quiet">
      Open in Temporal
      <ArrowUpRight />
    </OutsideLink>
  );
}

export function DownloadLink({ path, children }: { path: string; children: string }): ReactNode {
  return (
    <a className="button" href={path} download>
      <Download />
      {children}
    </a>
  );
}
