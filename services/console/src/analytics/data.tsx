import { pathOf } from '@rookery/schemas/api';
import type { ReactNode } from 'react';
import { type ItemOf, write } from '../api/calls';
import { useMay, useMe } from '../api/me';
import { useRead } from '../api/queries';
import { countOf, momentText } from '../text/format';
import { ActionButton, DialogButton } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { DownloadLink } from '../ui/links';
import { Loaded } from '../ui/loaded';
import { Section } from '../ui/page';
import { Row } from '../ui/row';
import { Badge } from '../ui/status';

export function Data(): ReactNode {
  const mayExport = useMay('exportAnalytics');
  const mayDelete = useMay('requestDeletion');
  return (
    <div className="sections">
      <Mail />
      {mayExport && (
        <Section title="Export">
          <ul className="card">
            <Row
              title="All that analytics has stored"
              note="As JSON Lines. The export is recorded in the audit log."
            >
              <DownloadLink path={pathOf('exportAnalytics', {})}>Export</DownloadLink>
            </Row>
          </ul>
        </Section>
      )}
      {mayDelete && <Deletions />}
    </div>
  );
}

function Mail(): ReactNode {
  const { email } = useMe();
  const query = useRead('getReportMail', {});
  async function choose(wanted: boolean): Promise<{ message: string }> {
    await write('setReportMail', { body: { wanted } });
    return {
      message: wanted ? 'Reports will come by mail.' : 'No more reports will come by mail.',
    };
  }
  return (
    <Section title="Mail">
      <Loaded query={query}>
        {({ wanted }) => (
          <ul className="card">
            <Row
              title={`Reports by mail are ${wanted ? 'on' : 'off'}`}
              note={`For the teams that ${email} owns. They come in chat either way.`}
            >
              <ActionButton perform={() => choose(!wanted)}>
                Turn {wanted ? 'off' : 'on'}
              </ActionButton>
            </Row>
          </ul>
        )}
      </Loaded>
    </Section>
  );
}

function Deletions(): ReactNode {
  const query = useRead('listAnalyticsTeams', {});
  return (
    <Section title="Deletion">
      <Loaded query={query}>
        {({ items }) => (
          <ul className="card">
            {items.map((team) => (
              <Deletion key={team.name} team={team} />
            ))}
          </ul>
        )}
      </Loaded>
    </Section>
  );
}

function Deletion({ team }: { team: ItemOf<'listAnalyticsTeams'> }): ReactNode {
  const { name, channels, deletionDueAt } = team;
  const call = { params: { team: name } };

  async function request(): Promise<{ message: string }> {
    await write('requestDeletion', call);
    return { message: `${name} is paused, and its data will be deleted in 30 days.` };
  }
  async function cancel(): Promise<{ message: string }> {
    await write('cancelDeletion', call);
    return { message: `The data of ${name} will be kept.` };
  }

  if (deletionDueAt) {
    return (
      <Row title={name} note={`Its data will be deleted on ${momentText(deletionDueAt)}.`}>
        <Badge tone="warn" label="Paused" />
        <ActionButton aria-label={`Cancel deletion of ${name}`} perform={cancel}>
          Cancel deletion
        </ActionButton>
      </Row>
    );
  }
  return (
    <Row title={name} note={countOf(channels, 'channel')}>
      <DialogButton
        aria-label={`Delete data of ${name}`}
        dialog={(close) => (
          <FormDialog
            title={`Delete the data of ${name}?`}
            submit="Pause and delete"
            look="danger"
            perform={request}
            onClose={close}
          >
            <p>
              Its channels are paused now. Its signals, scores and reports are deleted in 30 days,
              and until then you can call that off.
            </p>
          </FormDialog>
        )}
      >
        Delete data
      </DialogButton>
    </Row>
  );
}
