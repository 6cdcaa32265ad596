import type { BacklogItemView, ItemAction } from '@rookery/schemas/api';
import type { ReactNode } from 'react';
import { write } from '../api/calls';
import { useMay } from '../api/me';
import { ActionButton, DialogButton } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { ACTION_LABELS } from './words';

export function ItemActions({
  item,
  only,
}: {
  item: BacklogItemView;
  only?: ItemAction;
}): ReactNode {
  const { number, branch, actions } = item;
  if (!useMay('actOnBacklogItem')) return null;

  return actions
    .filter((action) => action === (only ?? action))
    .map((action) => {
      const perform = () => write('actOnBacklogItem', { params: { number }, body: { action } });
      const dialog = (close: () => void): ReactNode => (
        <FormDialog
          title={`Dismiss item #${number}?`}
          submit="Dismiss it"
          look="danger"
          perform={perform}
          onClose={close}
        >
          <p>
            Any work on it stops, and scans will not report it again.
            {branch && ` The branch ${branch} is deleted, unless someone else has pushed to it.`}
          </p>
        </FormDialog>
      );
      return action === 'dismiss' ? (
        <DialogButton key={action} dialog={dialog}>
          {ACTION_LABELS[action]}
        </DialogButton>
      ) : (
        <ActionButton
          key={action}
          look={only || action === 'mark-done' ? undefined : 'primary'}
          perform={perform}
        >
          {ACTION_LABELS[action]}
        </ActionButton>
      );
    });
}
