import { Compass, Lock, Menu } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { Link, useLocation } from 'wouter';
import { useLiveChanges } from '../api/live';
import { useMe } from '../api/me';
import { BacklogNotifier } from '../backlog/notifier';
import { FleetNotifier } from '../fleet/notifier';
import { DialogButton } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Empty } from '../ui/loaded';
import { Page } from '../ui/page';
import { Notice } from '../ui/status';
import { Toasts } from '../ui/toasts';
import { locate } from './areas';
import { Brand } from './brand';
import { CrashGuard } from './crash-guard';
import { Navigation } from './navigation';

export function Shell(): ReactNode {
  const [path] = useLocation();
  const connected = useLiveChanges();
  const main = useRef<HTMLElement>(null);
  const focusHeading = (): void => main.current?.querySelector('h1')?.focus();

  // No page is loaded on the way, so a screen reader would not notice the new one.
  const shownPath = useRef(path);
  useEffect(() => {
    if (shownPath.current === path) return;
    shownPath.current = path;
    focusHeading();
    scrollTo(0, 0);
  }, [path]);

  return (
    <div className="shell">
      <header className="sidebar">
        <a
          className="skip button primary"
          href="#main"
          onClick={(event) => {
            event.preventDefault();
            focusHeading();
          }}
        >
          Skip to content
        </a>
        <Brand />
        <div className="wide-only">
          <Navigation />
        </div>
        <div className="narrow-only">
          <DialogButton
            icon={Menu}
            dialog={(close) => (
              <Dialog title="Menu" className="drawer" onClose={close}>
                <Navigation onLeave={close} />
              </Dialog>
            )}
          >
            Menu
          </DialogButton>
        </div>
      </header>
      <main id="main" ref={main}>
        <div className="connection" role="status">
          {!connected && <Notice tone="warn">Live updates have stopped. Reconnecting…</Notice>}
        </div>
        <CrashGuard key={path}>
          <CurrentPage path={path} />
        </CrashGuard>
        <Toasts />
        <BacklogNotifier />
        <FleetNotifier />
      </main>
    </div>
  );
}

function CurrentPage({ path }: { path: string }): ReactNode {
  const me = useMe();
  const { area, number } = locate(path);
  const reason = area ? area.closed?.(me) : 'There is no page at this address.';
  if (area && !reason) {
    return number && area.itemPage ? <area.itemPage number={number} /> : <area.page />;
  }
  const home = (
    <Link className="button" href="/">
      Go to the overview
    </Link>
  );
  return (
    <Page title={area?.label ?? 'Not found'}>
      <Empty icon={area ? Lock : Compass} title="Nothing to show here" action={home}>
        {reason}
      </Empty>
    </Page>
  );
}
