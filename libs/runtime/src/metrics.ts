import { Counter, Histogram } from 'prom-client';

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];

/** One set for the process. A label never holds a name, an id or anything else that a user chose. */
export const metrics = {
  acknowledgement: new Histogram({
    name: 'rookery_webhook_duration_seconds',
    help: 'The time to verify, store and acknowledge a webhook.',
    labelNames: ['route', 'status'],
    buckets: [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2, 3, 5],
  }),
  decision: new Histogram({
    name: 'rookery_decision_seconds',
    help: 'The time from a membership request to the decision that settles it.',
    labelNames: ['verb'],
    buckets: [MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 4 * HOUR, 8 * HOUR, DAY, 3 * DAY, 7 * DAY],
  }),
  effects: new Counter({
    name: 'rookery_effects_total',
    help: 'Attempts at an outside effect: done, found-done, or the kind of failure.',
    labelNames: ['kind', 'outcome'],
  }),
  tokens: new Counter({
    name: 'rookery_tokens_total',
    help: 'Tokens that coding agents have used.',
    labelNames: ['kind'],
  }),
};
