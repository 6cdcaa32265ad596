import type { AgentView } from '@rookery/schemas/api';
import { Bot, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { write } from '../api/calls';
import { useMay } from '../api/me';
import { NotificationSwitch } from '../notifications/switch';
import { firstLine } from '../text/format';
import { DialogButton } from '../ui/button';
import { type Closable, FormDialog } from '../ui/dialog';
import { useFilters } from '../ui/filters';
import { Field, textOf } from '../ui/form';
import { Empty, Loaded } from '../ui/loaded';
import { Page, Section, Tabs } from '../ui/page';
import { Row } from '../ui/row';
import { Badge } from '../ui/status';
import { AttentionQueue } from './attention';
import { PlaceFields, placeIn } from './place-fields';
import { Shared } from './shared';
import { useAgents } from './use-agents';
import { HEALTH, placeOf, STATUSES } from './words';

export function FleetPage(): ReactNode {
  const mayCreate = useMay('createAgent');
  const tab = useFilters().oneOf('tab', ['shared']);
  return (
    <Page
      title="Fleet"
      lead="Agents on one repository claim its files, and commit to one branch."
      actions={
        mayCreate && (
          <>
            <NotificationSwitch />
            <DialogButton
              look="primary"
              icon={Plus}
              dialog={(close) => <NewAgent onClose={close} />}
            >
              New agent
            </DialogButton>
          </>
        )
      }
    >
      <Tabs
        label="Parts of the fleet"
        tabs={[
          { href: '/fleet', label: 'Agents', current: !tab },
          { href: '/fleet?tab=shared', label: 'Shared', current: tab === 'shared' },
        ]}
      />
      {tab ? (
        <Shared />
      ) : (
        <div className="sections">
          <AttentionQueue />
          <Agents />
        </div>
      )}
    </Page>
  );
}

function Agents(): ReactNode {
  const agents = useAgents();
  return (
    <Section title="Agents" count={agents.data?.items.length}>
      <Loaded query={agents}>
        {({ items }) => (
          <div className="card">
            {items.length > 0 ? (
              <ul aria-label="Agents">
                {items.map((agent) => (
                  <AgentRow key={agent.number} agent={agent} />
                ))}
              </ul>
            ) : (
              <Empty icon={Bot} title="No agents">
                Start one here, or write <code>@Rookery agent help</code> in Teams or Slack.
              </Empty>
            )}
          </div>
        )}
      </Loaded>
    </Section>
  );
}

function AgentRow({ agent }: { agent: AgentView }): ReactNode {
  const { number, name, job, mode, text, status, health, detail, claims } = agent;
  const holds = claims.length === 1 ? `holds ${claims[0]}` : `holds ${claims.length} files`;
  const facts = [placeOf(agent), job === 'fleet' ? mode : `${job} task`, detail];
  return (
    <Row
      href={`/fleet/${number}`}
      title={`${name}: ${firstLine(text, 120)}`}
      detail={[...facts, ...(claims.length > 0 ? [holds] : [])].join(' · ')}
    >
      <Badge {...STATUSES[status]} />
      {health && <Badge {...HEALTH[health]} />}
    </Row>
  );
}

function NewAgent({ onClose }: Closable): ReactNode {
  const [, navigate] = useLocation();

  async function start(form: FormData): Promise<{ message: string }> {
    const answer = await write('createAgent', {
      body: {
        text: textOf(form, 'text'),
        mode: textOf(form, 'mode') === 'interactive' ? 'interactive' : 'headless',
        name: textOf(form, 'name') || undefined,
        ...placeIn(form),
      },
    });
    if (answer.agent) navigate(`/fleet/${answer.agent.number}`);
    return answer;
  }

  return (
    <FormDialog title="New agent" submit="Start agent" perform={start} onClose={onClose}>
      <Field label="What should it do?">
        <textarea name="text" required rows={4} maxLength={20_000} />
      </Field>
      <Field label="Mode">
        <select name="mode">
          <option value="headless">Headless: ends with its task</option>
          <option value="interactive">Interactive: stays for messages</option>
        </select>
      </Field>
      <PlaceFields />
      <Field label="Name" hint="Optional. Without one, it gets a name like swift-fox.">
        <input name="name" maxLength={32} />
      </Field>
    </FormDialog>
  );
}
