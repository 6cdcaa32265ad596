import type { Click } from '@rookery/schemas';
import { whisper } from '../chat/activities';
import { announce, showCard, takeStep } from './activities';
import { judge } from './request-run';

/** Answers a click on a request whose workflow has closed. Its card was out of date, so redraws it. */
export async function membershipLateClick(click: Click): Promise<void> {
  await closeIfOrphaned(click.choice.number);
  const { answer } = await judge(click);
  if (answer) await whisper(click, [answer]);
}

/** A terminated workflow cannot close its own request, which would then block a new one for ever. */
export async function closeIfOrphaned(number: number): Promise<void> {
  const note = 'An operator terminated its workflow. Please ask again.';
  const status = await takeStep(number, 'orphaned', { type: 'fail', note });
  if (!status) return;
  await Promise.allSettled([
    showCard(number),
    ...(status.state === 'failed' ? [announce(number, { type: 'outcome' })] : []),
  ]);
}
