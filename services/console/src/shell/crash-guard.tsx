import { Bug } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { Button } from '../ui/button';
import { Empty } from '../ui/loaded';
import { Page } from '../ui/page';

/** Keeps the navigation standing when a page cannot be drawn. */
export class CrashGuard extends Component<{ children: ReactNode }, { crashed: boolean }> {
  override state = { crashed: false };

  static getDerivedStateFromError(): { crashed: boolean } {
    return { crashed: true };
  }

  override render(): ReactNode {
    if (!this.state.crashed) return this.props.children;
    const reload = <Button onClick={() => location.reload()}>Reload</Button>;
    return (
      <Page title="Something went wrong">
        <Empty icon={Bug} title="This page could not be drawn" action={reload}>
          If Rookery has just been upgraded, a reload will mend it.
        </Empty>
      </Page>
    );
  }
}
