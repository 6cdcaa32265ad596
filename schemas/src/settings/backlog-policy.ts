import { z } from 'zod';
import { clockTime, weekday, type Weekday } from './analytics-team';
import type { Repository } from './coding-policy';
import { durationSchema } from './duration';
import { lowerText, slackChannel, teamsId, text, wholeNumber } from './fields';
import { timezoneSchema } from './timezone';

/** `80`, or `80%` as people write it. */
const percent = z
  .union([z.number(), text.regex(/^\d{1,3} ?%?$/).transform((digits) => parseInt(digits, 10))], {
    error: 'expected a percentage, such as 80',
  })
  .pipe(z.int('expected a whole percentage, such as 80').min(0).max(100));

const scanWhen = lowerText.pipe(z.enum(['push', '6h', '12h', 'daily', 'manual']));

const windowSchema = z
  .strictObject({
    days: z.array(weekday).min(1).optional().describe('The days on which it opens. Default: all.'),
    start: clockTime.describe('On the 24-hour clock.'),
    end: clockTime.describe('If it is earlier than `start`, it is on the next day.'),
    timezone: timezoneSchema.optional().describe("An IANA zone. Default: the organisation's."),
  })
  .refine(({ start, end }) => start !== end, 'for a whole day, write 00:00 and 24:00');

/** The top level and each repository take the same keys, so their defaults are applied afterwards. */
const settingsSchema = z.strictObject({
  scan: z
    .union([scanWhen.transform((one) => [one]), z.array(scanWhen)], {
      error: 'expected push, 6h, 12h, daily or manual, or a list of them',
    })
    .optional()
    .describe('`push`, `6h`, `12h`, `daily` or `manual`, or a list. Default: `daily`.'),
  pushQuiet: durationSchema('1h')
    .optional()
    .describe('A push starts a scan once no other has come for this long. Default: `2m`.'),
  scanPreferences: text
    .max(5000)
    .optional()
    .describe("What to look for, or to leave alone. A repository's are added to these."),
  work: lowerText
    .pipe(z.enum(['always', 'manual', 'window']))
    .optional()
    .describe('`always`, `manual` or `window`. Default: `window` if there is one, else `manual`.'),
  window: windowSchema.optional().describe('When work may start.'),
  concurrency: wholeNumber(1, 50)
    .optional()
    .describe('Items worked at once; as many scans may run beside them. Default: `1`.'),
  priority: wholeNumber(1, 5)
    .optional()
    .describe('Ranks a repository against the others; 1 is first. Default: `3`.'),
  ceiling: percent
    .optional()
    .describe(
      "Percent of coding.budget.weeklyTokens. At the top it bounds all jobs' use; in a repository, its backlog's. Default: `80`.",
    ),
  reserve: percent
    .optional()
    .describe('Percent of the weekly tokens that is kept free under the ceiling. Default: `10`.'),
  taskTokens: wholeNumber(1)
    .optional()
    .describe('What one attempt reserves, and may spend. Default: `1000000`.'),
  scanTokens: wholeNumber(1).optional().describe('The same, for a scan. Default: `500000`.'),
  stepTimeout: durationSchema('4h')
    .optional()
    .describe('For each step that an agent takes. Default: `30m`.'),
  retries: wholeNumber(0, 5).optional().describe('Further attempts after a failure. Default: `2`.'),
  pullRequest: lowerText
    .pipe(z.enum(['manual', 'auto']))
    .optional()
    .describe('`manual` waits for a click; `auto` opens it at once. Default: `manual`.'),
  channel: z
    .union(
      [
        z.strictObject({ slack: slackChannel }),
        z.strictObject({ team: teamsId, channel: teamsId }),
      ],
      { error: 'expected { slack: C… }, or { team: 19:…, channel: 19:… } for Teams' },
    )
    .optional()
    .describe('Where notices go. Default: only to the console.'),
});
type Written = z.output<typeof settingsSchema>;

export const backlogPolicySchema = settingsSchema.extend({
  repositories: z
    .record(z.string(), settingsSchema)
    .default({})
    .describe('Overrides, by the name in coding.repositories.'),
});

const DEFAULTS = {
  scan: ['daily'],
  pushQuiet: 120_000,
  concurrency: 1,
  priority: 3,
  ceiling: 80,
  reserve: 10,
  taskTokens: 1_000_000,
  scanTokens: 500_000,
  stepTimeout: 1_800_000,
  retries: 2,
  pullRequest: 'manual',
} satisfies Written;

export interface WorkWindow {
  days?: Weekday[];
  start: string;
  end: string;
  timezone: string;
}

/** One repository's settings, with its overrides applied. */
export interface BacklogRepository
  extends
    Required<Pick<Written, keyof typeof DEFAULTS | 'work'>>,
    Pick<Written, 'scanPreferences' | 'channel'> {
  name: string;
  repository: Repository;
  window?: WorkWindow;
}

export interface BacklogPolicy extends Pick<
  BacklogRepository,
  'ceiling' | 'reserve' | 'concurrency'
> {
  weeklyTokens: number;
  timezone: string;
  repositories: BacklogRepository[];
}

/** Gives each of coding's repositories its settings, and complains of those that could never work. */
export function resolveBacklog(
  { repositories: overrides, ...general }: z.output<typeof backlogPolicySchema>,
  coding: { repositories: Repository[]; budget: { weeklyTokens: number } } | undefined,
  timezone: string,
  complain: (path: string[], message: string) => void,
): BacklogPolicy {
  const { repositories = [], budget: { weeklyTokens } = { weeklyTokens: 0 } } = coding ?? {};
  const top = { ...DEFAULTS, ...general };
  const keyOf = ({ name }: Repository): string | undefined =>
    Object.keys(overrides).find((key) => key.toLowerCase() === name.toLowerCase());
  if (repositories.length === 0) complain([], 'needs a repository under coding.repositories');
  for (const key of Object.keys(overrides)) {
    if (!repositories.some((repository) => keyOf(repository) === key))
      complain(['repositories', key], 'is not the name of one of coding.repositories');
  }

  function resolve(repository: Repository): BacklogRepository {
    const key = keyOf(repository);
    const own = overrides[key ?? ''] ?? {};
    const { window, work = window ? 'window' : 'manual', ...settings } = { ...top, ...own };
    const at = (field: keyof Written): string[] =>
      key && field in own ? ['repositories', key, field] : [field];
    if (work === 'window' && !window) complain(at('work'), 'needs a window');
    const room = (weeklyTokens * Math.min(top.ceiling - settings.reserve, settings.ceiling)) / 100;
    for (const share of ['taskTokens', 'scanTokens'] as const) {
      if (settings[share] <= room) continue;
      const most = Math.max(0, Math.floor(room));
      complain(at(share), `is more than the ${most} tokens a week that ${repository.name} may use`);
    }
    const preferences = [general.scanPreferences, own.scanPreferences].filter(Boolean);
    return {
      ...settings,
      name: repository.name,
      repository,
      work,
      window: window && { ...window, timezone: window.timezone ?? timezone },
      scanPreferences: preferences.join('\n\n') || undefined,
    };
  }

  const { ceiling, reserve, concurrency } = top;
  const resolved = repositories.map(resolve);
  return { ceiling, reserve, concurrency, weeklyTokens, timezone, repositories: resolved };
}
