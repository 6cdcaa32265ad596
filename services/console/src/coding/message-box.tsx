import type { TaskView } from '@rookery/schemas/api';
import { SendHorizontal } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { useLocation } from 'wouter';
import { write } from '../api/calls';
import { useMay } from '../api/me';
import { Button } from '../ui/button';
import { Form, FormError, textOf } from '../ui/form';
import { type Perform, useAction } from '../ui/use-action';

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

interface ComposerProps {
  send: Perform<string>;
  placeholder: string;
  hint: string;
}

export function Composer({ send, placeholder, hint }: ComposerProps): ReactNode {
  const element = useRef<HTMLFormElement>(null);
  const { start, busy, error } = useAction(async (form: FormData) => {
    const answer = await send(textOf(form, 'text'));
    element.current?.reset();
    return answer;
  });
  return (
    <Form ref={element} onSubmit={start}>
      <div className="card message-box">
        <textarea
          name="text"
          aria-label="Message to the agent"
          placeholder={placeholder}
          required
          readOnly={busy}
          rows={2}
          maxLength={20_000}
        />
        <div className="spread">
          <small>{hint}</small>
          <Button type="submit" look="primary" icon={SendHorizontal} busy={busy} title="Ctrl+Enter">
            Send
          </Button>
        </div>
      </div>
      <FormError error={error} />
    </Form>
  );
}
