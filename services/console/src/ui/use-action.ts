import { useMutation } from '@tanstack/react-query';
import { refresh } from '../api/live';
import { toast } from './toasts';

/** Resolves to what the user is told, if anything. */
export type Perform<Input> = (input: Input) => Promise<{ message: string } | undefined>;

export interface Action<Input> {
  /** Does nothing while the last start is still going. */
  start: (input: Input) => void;
  busy: boolean;
  error: Error | null;
}

export function useAction<Input = void>(
  perform: Perform<Input>,
  { onDone, onError }: { onDone?: () => void; onError?: (error: Error) => void } = {},
): Action<Input> {
  const { mutate, isPending, error } = useMutation({
    mutationFn: perform,
    onSuccess(outcome) {
      if (outcome) toast(outcome.message);
      onDone?.();
    },
    onError,
    // A refusal too is a sign that the page is out of date.
    onSettled: () => refresh(),
  });
  return { start: (input) => void (isPending || mutate(input)), busy: isPending, error };
}
