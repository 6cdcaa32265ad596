import { namesDeadline, namesOwner, reportsOutcome } from './commitments';
import { toConfidence } from './linear-model';
import { toProse, toSentences } from './prose';
import { requestOdds } from './request';
import { asksForWork } from './request-cues';
import { findThemes, type Theme } from './themes';

export interface Traits {
  /** A question or a request that expects an answer or an action. */
  request: boolean;
  /** From 0 to 1; `request` is true from 0.5. */
  requestConfidence: number;
  /** Near the threshold: worth an optional model call. */
  unsure: boolean;
  /** Asks for work to be done, not just for information. */
  task: boolean;
  /** Names or volunteers someone ("I'll", "Ann, please"); "can someone" does not. */
  hasOwner: boolean;
  hasDeadline: boolean;
  /** Reports a fix or a decision. */
  resolves: boolean;
  themes: Theme[];
}

const UNSURE_WITHIN = 0.15;

/** A message is a request when any one of its sentences is. */
export function readTraits(text: string): Traits {
  const sentences = toSentences(toProse(text));
  let strongestOdds = -Infinity;
  let task = false;
  let resolves = false;
  for (const sentence of sentences) {
    const odds = requestOdds(sentence);
    strongestOdds = Math.max(strongestOdds, odds);
    // "Is it fixed?" resolves nothing, and "I need to fix it" hands out no task.
    if (odds >= 0) task ||= asksForWork(sentence);
    else resolves ||= reportsOutcome(sentence);
  }

  const requestConfidence = toConfidence(strongestOdds);
  return {
    request: strongestOdds >= 0,
    requestConfidence,
    unsure: Math.abs(requestConfidence - 0.5) < UNSURE_WITHIN,
    task,
    hasOwner: sentences.some(namesOwner),
    hasDeadline: sentences.some(namesDeadline),
    resolves,
    themes: findThemes(sentences),
  };
}
