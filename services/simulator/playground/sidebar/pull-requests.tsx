import type { ReactNode } from 'react';
import type { PullView } from '../../src/playground/protocol';
import { SafeLink } from '../chat/safe-link';

export function PullRequests({ pulls }: { pulls: PullView[] }): ReactNode {
  return (
    <section className="panel pulls" aria-label="Pull requests">
      <h2>
        Pull requests <span className="count">{pulls.length}</span>
      </h2>
      {pulls.length === 0 && <p className="caption">Ask Rookery to fix a bug.</p>}
      <ul aria-live="polite">
        {pulls.map(({ repo, number, url, title, state, draft }) => {
          const shown = state === 'open' && draft ? 'draft' : state;
          return (
            <li key={url}>
              <span>
                <SafeLink href={url}>{title}</SafeLink>
                <small>
                  {repo} #{number}
                </small>
              </span>
              <span className={`badge ${shown}`}>{shown}</span>
            </li>
          );
        })}
      </ul>
    </section>
  );
}
