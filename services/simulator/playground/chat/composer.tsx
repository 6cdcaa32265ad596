import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { Post } from './threads';

const EXAMPLES = {
  'Add a member': 'add ann@co.test',
  'Invite a guest': 'invite gil@partner.test',
  'Timed access': 'add bob@co.test for 2 weeks, he is covering the audit',
  Remove: 'remove max@co.test',
  'Fix a bug': 'fix the login bug in api',
  'Add a feature': 'implement account removal in api',
  Status: 'status',
  Help: 'help',
};

interface ComposerProps {
  /** Off in a channel that belongs to no team, where the examples would lack one. */
  withExamples: boolean;
  replyingTo?: Post;
  onLeaveThread(): void;
  onSend(text: string): void;
}

export function Composer(props: ComposerProps): ReactNode {
  const { withExamples, replyingTo, onLeaveThread, onSend } = props;
  const [text, setText] = useState('');
  const input = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    if (replyingTo) input.current?.focus();
  }, [replyingTo]);

  const send = () => {
    if (!text.trim()) return;
    onSend(text.trim());
    onLeaveThread();
    setText('');
  };
  const sendOnEnter = (event: KeyboardEvent) => {
    if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
    event.preventDefault();
    send();
  };
  const tryExample = (example: string) => {
    setText(example);
    input.current?.focus();
  };

  return (
    <div className="composer">
      {withExamples && (
        <div className="examples" role="group" aria-label="Examples">
          {Object.entries(EXAMPLES).map(([label, example]) => (
            <button key={label} onClick={() => tryExample(example)}>
              {label}
            </button>
          ))}
        </div>
      )}
      {replyingTo && (
        <p className="replying">
          Replying to {replyingTo.author} <button onClick={onLeaveThread}>Leave thread</button>
        </p>
      )}
      <div className="entry">
        <span className="mention">@Rookery</span>
        <textarea
          ref={input}
          rows={1}
          aria-label="Message"
          placeholder={withExamples ? 'add ann@co.test' : 'status'}
          value={text}
          onChange={(event) => setText(event.target.value)}
          onKeyDown={sendOnEnter}
        />
        <button className="button primary" onClick={send}>
          Send
        </button>
      </div>
    </div>
  );
}
