import { CircleAlert, CircleCheck, X } from 'lucide-react';
import { type ReactNode, useSyncExternalStore } from 'react';

interface Toast {
  id: number;
  text: string;
  failed: boolean;
}

const SHOWN_MS = 6000;
const changes = new EventTarget();
let toasts: Toast[] = [];
let serial = 0;

function show(next: Toast[]): void {
  toasts = next;
  changes.dispatchEvent(new Event('change'));
}

function subscribe(notify: () => void): () => void {
  changes.addEventListener('change', notify);
  return () => changes.removeEventListener('change', notify);
}

const dismiss = (id: number): void => show(toasts.filter((other) => other.id !== id));

/** A failure stays until it is dismissed. */
export function toast(text: string, { failed = false }: { failed?: boolean } = {}): void {
  const id = ++serial;
  show([...toasts.slice(-2), { id, text, failed }]);
  if (!failed) setTimeout(() => dismiss(id), SHOWN_MS);
}

export function Toasts(): ReactNode {
  return (
    <div className="toasts" role="log" aria-label="Results">
      {useSyncExternalStore(subscribe, () => toasts).map(({ id, text, failed }) => (
        <div key={id} className="toast">
          {failed ? <CircleAlert className="ink bad" /> : <CircleCheck className="ink good" />}
          <p className="prose">{text}</p>
          <button className="button quiet icon" aria-label="Dismiss" onClick={() => dismiss(id)}>
            <X />
          </button>
        </div>
      ))}
    </div>
  );
}
