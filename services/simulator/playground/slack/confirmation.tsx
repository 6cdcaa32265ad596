import type { ReactNode } from 'react';
import type { Button } from '../../src/slack/block-kit';
import { Dialog } from './dialog';
import { SlackText } from './slack-text';

interface ConfirmationProps {
  confirm: NonNullable<Button['confirm']>;
  onAnswer(confirmed: boolean): void;
}

export function Confirmation({ confirm, onAnswer }: ConfirmationProps): ReactNode {
  return (
    <Dialog
      title={confirm.title.text}
      acceptLabel={confirm.confirm?.text ?? 'Okay'}
      cancelLabel={confirm.deny?.text}
      onAccept={() => onAnswer(true)}
      onCancel={() => onAnswer(false)}
    >
      <p className="text">
        <SlackText text={confirm.text} />
      </p>
    </Dialog>
  );
}
