import { Hash, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { type ItemOf, write } from '../api/calls';
import { useMay } from '../api/me';
import { useRead } from '../api/queries';
import { labelOf } from '../text/format';
import { ActionButton, DialogButton } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { Empty, Loaded } from '../ui/loaded';
import { Section } from '../ui/page';
import { Row } from '../ui/row';
import { Badge } from '../ui/status';
import { Time } from '../ui/time';
import { EnableChannel } from './enable-channel';

export function Channels(): ReactNode {
  const channels = useRead('listChannels', {});
  const terms = useRead('getTerms', {});
  const mayEnable = useMay('enableChannel');
  const enable = terms.data?.accepted ? (
    <DialogButton look="primary" icon={Plus} dialog={(close) => <EnableChannel onClose={close} />}>
      Enable a channel
    </DialogButton>
  ) : (
    terms.data && <small>To enable a channel, first accept the terms below.</small>
  );

  return (
    <div className="sections">
      <Section title="Channels that are read" aside={mayEnable && enable}>
        <Loaded query={channels}>
          {({ items }) => (
            <div className="card">
              {items.length === 0 ? (
                <Empty icon={Hash} title="No channel is read">
                  Rookery reads nothing until an admin enables a channel.
                </Empty>
              ) : (
                <ul>
                  {items.map((channel) => (
                    <ChannelRow key={channel.id} channel={channel} />
                  ))}
                </ul>
              )}
            </div>
          )}
        </Loaded>
      </Section>
      <Section title="Acceptable use">
        <Loaded query={terms}>
          {({ version, clauses, accepted }) => (
            <div className="card padded stack">
              <ol className="clauses">
                {clauses.map((clause) => (
                  <li key={clause}>{clause}</li>
                ))}
              </ol>
              <div className="spread">
                <small>Version {version}</small>
                {accepted && <Badge tone="good" label="You have accepted these" />}
                {!accepted && mayEnable && (
                  <ActionButton
                    look="primary"
                    perform={async () => {
                      await write('acceptTerms', { body: { version } });
                      return { message: 'You have accepted the terms.' };
                    }}
                  >
                    Accept the terms
                  </ActionButton>
                )}
              </div>
            </div>
          )}
        </Loaded>
      </Section>
    </div>
  );
}

function ChannelRow({ channel }: { channel: ItemOf<'listChannels'> }): ReactNode {
  const { id, name, platform, team, mode, paused, since } = channel;
  const mayDisable = useMay('disableChannel');
  return (
    <Row
      lead={<Hash />}
      title={name}
      detail={
        <>
          {labelOf(platform)} · for {team} · enabled <Time at={since} />
        </>
      }
    >
      {paused && <Badge tone="warn" label="Paused" />}
      <span className="badge plain">{mode === 'detailed' ? 'Messages kept' : 'No text kept'}</span>
      {mayDisable && (
        <DialogButton
          aria-label={`Disable ${name}`}
          dialog={(close) => (
            <FormDialog
              title="Stop reading this channel?"
              submit="Disable"
              look="danger"
              perform={() => write('disableChannel', { params: { id } })}
              onClose={close}
            >
              <p>
                Rookery stops reading <bdi className="strong">{name}</bdi> at once. The scores so
                far stay.
              </p>
            </FormDialog>
          )}
        >
          Disable
        </DialogButton>
      )}
    </Row>
  );
}
