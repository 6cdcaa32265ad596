import { ArrowUpRight, LogOut, Workflow } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { write } from '../api/calls';
import { useMe } from '../api/me';
import { useRead } from '../api/queries';
import { compactText, labelOf } from '../text/format';
import { ActionButton } from '../ui/button';
import { OutsideLink } from '../ui/links';
import { AREAS, locate } from './areas';
import { ThemeSwitch } from './theme';

export function Navigation({ onLeave }: { onLeave?: () => void }): ReactNode {
  const me = useMe();
  const current = locate(useLocation()[0]).area;
  const overview = useRead('getOverview', {}).data;

  return (
    <div className="navigation">
      <nav aria-label="Main">
        {AREAS.filter(({ closed }) => !closed?.(me)).map((area) => {
          const count = overview && area.count?.(overview);
          return (
            <Link
              key={area.path}
              href={area.path}
              aria-current={area === current ? 'page' : undefined}
              onClick={onLeave}
            >
              <area.icon />
              <span>{area.label}</span>
              {count ? <span className="count">{compactText(count)}</span> : null}
            </Link>
          );
        })}
        <OutsideLink url={me.temporalUrl}>
          <Workflow />
          <span>Temporal UI</span>
          <ArrowUpRight />
        </OutsideLink>
      </nav>
      <div className="account">
        <div className="who" title={me.email}>
          <span className="avatar" aria-hidden>
            {[...me.name][0]}
          </span>
          <div>
            <bdi className="one-line">{me.name}</bdi>
            <small>{labelOf(me.role)}</small>
          </div>
        </div>
        <div className="spread">
          <ThemeSwitch />
          <ActionButton look="quiet" icon={LogOut} perform={signOut}>
            Sign out
          </ActionButton>
        </div>
      </div>
    </div>
  );
}

async function signOut(): Promise<undefined> {
  await write('signOut', {});
  // A fresh page holds nothing of what was read. Until it comes, nothing more may be read.
  location.assign('/');
  return new Promise(() => undefined);
}
