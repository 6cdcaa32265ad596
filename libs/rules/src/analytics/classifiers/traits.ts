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

export function readTraits(text: string): Traits {
  const lower = text.slice(0, 2000).toLowerCase();
  const task = /\b(please|(can|could) (you|someone)|we need to)\b/.test(lower);
  const request = task || /\?|^(any|how|what|who|why)\b/.test(lower);
  return {
    request,
    requestConfidence: request ? 0.8 : 0.2,
    unsure: false,
    task,
    hasOwner: /\bi'll\b|@\w|^\w+, please/.test(lower),
    hasDeadline: /\b(today|tomorrow|eod|by \w+day)\b/.test(lower),
    resolves: !request && /(?<!not )\b(fixed|done|resolved|that worked|decided)\b/.test(lower),
    themes: findThemes(lower.split(/\W+/)),
  };
}
