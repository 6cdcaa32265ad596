import type { ReactNode } from 'react';
import type { MessageActivity } from '../../src/teams/activity';
import { AdaptiveCardView } from './adaptive-card-view';
import { TeamsText } from './teams-text';

interface TeamsBodyProps {
  activity: MessageActivity;
  onAction(button: string, inputs: Record<string, string>): void;
}

export function TeamsBody({ activity, onAction }: TeamsBodyProps): ReactNode {
  return (
    <>
      <TeamsText activity={activity} />
      {activity.attachments?.map(({ content }, index) => (
        <AdaptiveCardView key={index} json={JSON.stringify(content)} onAction={onAction} />
      ))}
    </>
  );
}
