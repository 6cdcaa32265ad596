import type { ReactNode } from 'react';
import type { SlackModal } from '../../src/slack/workspace';
import { Blocks } from './blocks';
import { Dialog } from './dialog';

interface ModalProps {
  modal: SlackModal;
  /** Why the last submission did not get through. */
  problem?: string;
  onSubmit(text: string): void;
  onClose(): void;
}

export function Modal({ modal, problem, onSubmit, onClose }: ModalProps): ReactNode {
  const error = problem ?? Object.values(modal.errors).join(' ');
  return (
    <Dialog
      title={modal.title}
      acceptLabel={modal.raw.submit?.text}
      cancelLabel={modal.raw.close?.text}
      onAccept={(form) => onSubmit(String(form.get('text') ?? ''))}
      onCancel={onClose}
    >
      <Blocks blocks={modal.raw.blocks} />
      {error && (
        <p className="outcome problem" role="alert">
          {error}
        </p>
      )}
    </Dialog>
  );
}
