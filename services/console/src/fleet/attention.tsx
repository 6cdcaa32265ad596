import type { ReactNode } from 'react';
import { type ItemOf, write } from '../api/calls';
import { useMay } from '../api/me';
import { useRead } from '../api/queries';
import { ActionButton, Button } from '../ui/button';
import { Field, Form, FormError, textOf } from '../ui/form';
import { Section } from '../ui/page';
import { Output } from '../ui/row';
import { Time } from '../ui/time';
import { useAction } from '../ui/use-action';
import { ASKS } from './words';

type Request = ItemOf<'listAttention'>;

/** Shows only the oldest request, of one task's if that is given: they are answered one at a time. */
export function AttentionQueue({ task }: { task?: number }): ReactNode {
  const mayAnswer = useMay('answerAttention');
  const all = useRead('listAttention', {}).data?.items ?? [];
  const waiting = all.filter((request) => task === undefined || request.task === task);
  const [next] = waiting;
  if (!next) return null;
  const { number, agent, repository, kind, text, askedAt } = next;
  return (
    <Section title="Needs attention" count={waiting.length}>
      <div key={number} className="card padded stack">
        <p>
          <strong>{agent}</strong> in {repository} {ASKS[kind]} · <Time at={askedAt} />
        </p>
        {kind === 'question' ? <p className="prose">{text}</p> : <Output text={text} />}
        {mayAnswer && <Answering request={next} />}
      </div>
    </Section>
  );
}

function Answering({ request: { number, kind } }: { request: Request }): ReactNode {
  const params = { number };
  const isQuestion = kind === 'question';
  const { start, busy, error } = useAction((form: FormData) =>
    write('answerAttention', {
      params,
      body: { action: isQuestion ? 'answer' : 'deny', text: textOf(form, 'text') || undefined },
    }),
  );
  return (
    <Form onSubmit={start}>
      <Field label={isQuestion ? 'Your answer' : 'Reason, if you deny it'}>
        <input name="text" required={isQuestion} maxLength={4000} autoComplete="off" />
      </Field>
      <div className="actions">
        {!isQuestion && (
          <ActionButton
            look="primary"
            perform={() => write('answerAttention', { params, body: { action: 'allow' } })}
          >
            Allow once
          </ActionButton>
        )}
        <Button type="submit" look={isQuestion ? 'primary' : undefined} busy={busy}>
          {isQuestion ? 'Answer' : 'Deny'}
        </Button>
      </div>
      <FormError error={error} />
    </Form>
  );
}
