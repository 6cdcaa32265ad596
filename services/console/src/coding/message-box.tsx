import type { TaskView } from '@rookery/schemas/api';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { write } from '../api/calls';
import { useMay } from '../api/me';
import { Composer } from '../ui/composer';

export function MessageBox({ task: { number, state } }: { task: TaskView }): ReactNode {
  const [, navigate] = useLocation();
  async function send(text: string): Promise<{ message: string }> {
    const answer = await write('messageTask', { params: { number }, body: { text } });
    if (answer.task && answer.task.number !== number) navigate(`/tasks/${answer.task.number}`);
    return answer;
  }
  if (!useMay('messageTask')) return null;

  const running = state === 'running';
  return (
    <Composer
      send={send}
      placeholder={running ? 'Steer the agent…' : 'Ask for a further change…'}
      hint={running ? 'The agent reads it between tool calls.' : 'This starts a follow-up task.'}
    />
  );
}
