import { useState, type ReactNode } from 'react';
import type { TeamView } from '../../src/playground/protocol';
import { Avatar } from '../marks';

export function Members({ team }: { team: TeamView }): ReactNode {
  const [atFirstSight] = useState(() => new Set(team.members.map(({ userId }) => userId)));
  return (
    <section className="panel members" aria-label="Members">
      <h2>
        {team.name} <span className="count">{team.members.length}</span>
      </h2>
      <p className="caption">Members, as Microsoft Graph has them</p>
      <ul aria-label={`${team.name} members`} aria-live="polite">
        {team.members.map(({ userId, name, email, role }) => (
          <li key={userId} className={atFirstSight.has(userId) ? undefined : 'joined'}>
            <Avatar name={name} />
            <span className="who">
              <strong>{name}</strong> <small>{email}</small>
            </span>
            {role !== 'member' && <span className="badge">{role}</span>}
            {!atFirstSight.has(userId) && <span className="badge new">new</span>}
          </li>
        ))}
      </ul>
    </section>
  );
}
