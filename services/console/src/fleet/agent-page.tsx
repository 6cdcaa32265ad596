import type { AgentView } from '@rookery/schemas/api';
import { Bot } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { write } from '../api/calls';
import { useMay } from '../api/me';
import { useRead } from '../api/queries';
import { Transcript } from '../coding/transcript';
import { Composer } from '../ui/composer';
import { OutsideLink } from '../ui/links';
import { Empty, Loaded } from '../ui/loaded';
import { Facts, Page, Section } from '../ui/page';
import { Badge, Notice } from '../ui/status';
import { AgentActions } from './agent-actions';
import { AttentionQueue } from './attention';
import { useAgents } from './use-agents';
import { HEALTH, placeOf, STATUSES } from './words';

export function AgentPage({ number }: { number: number }): ReactNode {
  const mayDirect = useMay('messageAgent');
  const agents = useAgents();
  const agent = agents.data?.items.find((each) => each.number === number);
  return (
    <Page
      parent={{ href: '/fleet', label: 'Fleet' }}
      title={agent?.name ?? 'Agent'}
      lead={
        agent && (
          <>
            <Badge {...STATUSES[agent.status]} />
            {agent.health && <Badge {...HEALTH[agent.health]} />}
            <p>{agent.detail}</p>
          </>
        )
      }
      actions={agent && mayDirect && <AgentActions agent={agent} />}
    >
      <Loaded query={agents}>
        {() =>
          agent ? (
            <Work key={agent.task} agent={agent} mayDirect={mayDirect} />
          ) : (
            <Empty icon={Bot} title="This agent is gone">
              It was purged, or its task has ended. See{' '}
              <Link href={`/tasks/${number}`}>the task</Link>.
            </Empty>
          )
        }
      </Loaded>
    </Page>
  );
}

function Work({ agent, mayDirect }: { agent: AgentView; mayDirect: boolean }): ReactNode {
  const query = useRead('getTask', { params: { number: agent.task } });
  return (
    <Loaded query={query}>
      {(task) => (
        <div className="with-aside">
          <div className="stack conversation">
            {task.note && (
              <Notice tone={agent.health ? 'bad' : 'plain'}>
                <p className="prose">{task.note}</p>
              </Notice>
            )}
            <AttentionQueue task={task.number} />
            <Transcript task={task} isWaiting={agent.status !== 'working'} />
            {mayDirect && agent.status !== 'ended' && (
              <Composer
                placeholder={`Write to ${agent.name}…`}
                hint="It reads this at its next step."
                send={(text) =>
                  write('messageAgent', { params: { name: agent.name }, body: { text } })
                }
              />
            )}
          </div>
          <Section title="Details">
            <Facts
              facts={[
                ['Works in', placeOf(agent)],
                ['Mode', agent.mode],
                ['Run', <Link href={`/tasks/${task.number}`}>Task #{task.number}</Link>],
                ['Branch', task.branch],
                [
                  'Pull request',
                  task.pull && <OutsideLink url={task.pull.url}>#{task.pull.number}</OutsideLink>,
                ],
                ['Claims', agent.claims.join(', ') || 'None'],
              ]}
            />
          </Section>
        </div>
      )}
    </Loaded>
  );
}
