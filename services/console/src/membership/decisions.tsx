import type { RequestView } from '@rookery/schemas/api';
import { Check, RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Answer, write } from '../api/calls';
import { useMay } from '../api/me';
import { ActionButton, DialogButton } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { Field, textOf } from '../ui/form';
import { titleOf, type Verb } from './words';

export function decide(
  { number }: RequestView,
  verb: Verb,
  form?: FormData,
): Promise<Answer<'decideRequest'>> {
  const note = (form && textOf(form, 'note')) || undefined;
  return write('decideRequest', { params: { number }, body: { verb, note } });
}

export function ReasonField(): ReactNode {
  return (
    <Field label="Reason" hint="Optional. The requester is told.">
      <textarea name="note" rows={3} maxLength={1000} />
    </Field>
  );
}

/** The decisions that are open to the caller. A row leaves cancelling to the request's own page. */
export function Decisions({
  request,
  inRow,
}: {
  request: RequestView;
  inRow?: boolean;
}): ReactNode {
  const { number, verbs } = request;
  if (!useMay('decideRequest')) return null;
  const main = inRow ? undefined : 'primary';

  return (
    <>
      {verbs.includes('cancel') && !inRow && (
        <DialogButton
          dialog={(close) => (
            <FormDialog
              title={`Cancel request #${number}?`}
              submit="Cancel request"
              look="danger"
              perform={() => decide(request, 'cancel')}
              onClose={close}
            >
              <p>Rookery will do no more about it, and will tell the requester.</p>
            </FormDialog>
          )}
        >
          Cancel request
        </DialogButton>
      )}
      {verbs.includes('reject') && (
        <DialogButton
          aria-label={`Reject #${number}`}
          dialog={(close) => (
            <FormDialog
              title={`Reject request #${number}?`}
              submit="Reject"
              look="danger"
              perform={(form) => decide(request, 'reject', form)}
              onClose={close}
            >
              <p>{titleOf(request)}</p>
              <ReasonField />
            </FormDialog>
          )}
        >
          Reject
        </DialogButton>
      )}
      {verbs.includes('approve') && (
        <ActionButton
          look={main}
          icon={Check}
          aria-label={`Approve #${number}`}
          perform={() => decide(request, 'approve')}
        >
          Approve
        </ActionButton>
      )}
      {verbs.includes('retry') && (
        <ActionButton
          look={main}
          icon={RotateCw}
          aria-label={`Retry #${number}`}
          perform={() => decide(request, 'retry')}
        >
          Retry
        </ActionButton>
      )}
    </>
  );
}
