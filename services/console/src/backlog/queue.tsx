import type { BacklogItemView } from '@rookery/schemas/api';
import { GripVertical } from 'lucide-react';
import { type DragEvent, type KeyboardEvent, type ReactNode, useId, useRef, useState } from 'react';
import { explain, write } from '../api/calls';
import { useMay } from '../api/me';
import { queries } from '../api/queries';
import { ActionButton } from '../ui/button';
import { Section } from '../ui/page';
import { toast } from '../ui/toasts';
import { ItemCard } from './item-card';

interface Move {
  number: number;
  to: number;
}

/** The pending items. One is moved by dragging, or by its handle and the arrow keys. */
export function Queue({ items }: { items: BacklogItemView[] }): ReactNode {
  const mayMove = useMay('moveBacklogItem');
  const hint = useId();
  // Shown until the server has every move that was made here.
  const [order, setOrder] = useState<number[]>();
  const [drag, setDrag] = useState<Move>();
  const [said, say] = useState('');
  const saving = useRef(Promise.resolve());
  const shown = order ? inOrder(items, order) : items;

  function save(next: Move): void {
    const others = shown.map(({ number }) => number).filter((number) => number !== next.number);
    const [wanted, before = null] = [others.toSpliced(next.to, 0, next.number), others[next.to]];
    setOrder(wanted);
    say(`Item ${next.number} is at place ${next.to + 1} of ${shown.length}.`);
    // In turn, since each is worked out from the one before.
    saving.current = saving.current
      .then(() => write('moveBacklogItem', { params: { number: next.number }, body: { before } }))
      .catch((error: unknown) => toast(explain(error), { failed: true }))
      .then(() => queries.invalidateQueries({ queryKey: ['getBacklog'] }))
      .then(() => setOrder((latest) => (latest === wanted ? undefined : latest)));
  }

  function onKey(event: KeyboardEvent, number: number, index: number): void {
    const last = shown.length - 1;
    const to = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: last }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    if (to !== index && to >= 0 && to <= last) save({ number, to });
  }

  const dragging = (number: number, index: number) => {
    const from = shown.findIndex((item) => item.number === drag?.number);
    const isTarget = drag?.to === index && from !== index;
    return {
      draggable: true,
      'data-drop': isTarget ? (index < from ? 'above' : 'below') : undefined,
      onDragStart: ({ dataTransfer }: DragEvent) => {
        dataTransfer.setData('application/x-backlog-item', String(number)); // Or Safari drags nothing.
        setDrag({ number, to: index });
      },
      onDragOver: (event: DragEvent) => {
        if (!drag) return;
        event.preventDefault();
        if (drag.to !== index) setDrag({ ...drag, to: index });
      },
      onDrop: () => drag && from !== index && save({ ...drag, to: index }),
      onDragEnd: () => setDrag(undefined),
    };
  };

  const reset = mayMove && items.some(({ pinned }) => pinned) && (
    <ActionButton look="quiet" perform={() => write('resetBacklogOrder', {})}>
      Reset order
    </ActionButton>
  );
  return (
    <Section title="Pending" count={items.length} aside={reset}>
      {items.length === 0 && <p className="none">None</p>}
      <ol className="cards" aria-busy={order !== undefined}>
        {shown.map((item, index) => (
          <ItemCard
            key={item.number}
            item={item}
            {...(mayMove && dragging(item.number, index))}
            handle={
              mayMove && (
                <button
                  type="button"
                  className="button quiet icon handle"
                  aria-label={`Move item ${item.number}`}
                  aria-describedby={hint}
                  onKeyDown={(event) => onKey(event, item.number, index)}
                  onClick={() => index > 0 && save({ number: item.number, to: index - 1 })}
                >
                  <GripVertical />
                </button>
              )
            }
          />
        ))}
      </ol>
      {mayMove && items.length > 1 && (
        <small id={hint}>
          Drag to set the order. A handle moves its item up, and takes the arrow keys, Home and End.
        </small>
      )}
      <p className="unseen" role="status">
        {said}
      </p>
    </Section>
  );
}

function inOrder(items: BacklogItemView[], order: number[]): BacklogItemView[] {
  const placeOf = ({ number }: BacklogItemView): number =>
    order.indexOf(number) + 1 || order.length + 1;
  return items.toSorted((a, b) => placeOf(a) - placeOf(b));
}
