import { useState, type ReactNode } from 'react';
import { cast } from '../src/directory/cast';
import { SafeLink } from './chat/safe-link';
import { RookMark } from './marks';
import { FaultSwitches } from './sidebar/fault-switches';
import { Members } from './sidebar/members';
import { PrivateMessages } from './sidebar/private-messages';
import { PullRequests } from './sidebar/pull-requests';
import './sidebar/sidebar.css';
import { SlackPane } from './slack/slack-pane';
import { TeamsPane } from './teams/teams-pane';
import { useSimulator } from './use-simulator';

export function App(): ReactNode {
  const { snapshot, online, act } = useSimulator();
  // The member list follows whichever team's channel was opened last.
  const [groupId, setGroupId] = useState(cast.teams.engineering.groupId);
  const team = snapshot?.teams.find((candidate) => candidate.groupId === groupId);

  return (
    <>
      <header className="masthead">
        <span className="logo">
          <RookMark />
        </span>
        <h1>
          Rookery <span>playground</span>
        </h1>
        <p>
          Rookery is real. Teams, Slack, Graph and GitHub are simulated, and everyone here is made
          up.
        </p>
        <nav aria-label="Local stack">
          {Object.entries(snapshot?.links ?? {}).map(([label, url]) => (
            <SafeLink key={label} href={url}>
              {label}
            </SafeLink>
          ))}
        </nav>
      </header>
      {!online && (
        <p className="offline" role="alert">
          The simulator is not answering. This page will catch up when it is back.
        </p>
      )}
      {snapshot && (
        <main>
          <TeamsPane snapshot={snapshot} act={act} onOpenTeam={setGroupId} />
          <SlackPane snapshot={snapshot} act={act} onOpenTeam={setGroupId} />
          <aside>
            {team && <Members key={team.groupId} team={team} />}
            <PrivateMessages snapshot={snapshot} act={act} />
            <PullRequests pulls={snapshot.pulls} />
            <FaultSwitches active={snapshot.activeFaults} act={act} />
          </aside>
        </main>
      )}
    </>
  );
}
