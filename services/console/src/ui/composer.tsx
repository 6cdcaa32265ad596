import { SendHorizontal } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { Button } from './button';
import { Form, FormError, textOf } from './form';
import { type Perform, useAction } from './use-action';

interface ComposerProps {
  send: Perform<string>;
  placeholder: string;
  hint: string;
  maxLength?: number;
}

export function Composer({
  send,
  placeholder,
  hint,
  maxLength = 20_000,
}: ComposerProps): ReactNode {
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
          maxLength={maxLength}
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
