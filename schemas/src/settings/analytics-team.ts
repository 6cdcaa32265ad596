import { z } from 'zod';
import { timezoneSchema } from './timezone';

export const weekday = z
  .string()
  .trim()
  .toLowerCase()
  .transform((name) => name.replace(/^(mon|tue|wed|thu|fri|sat|sun)(|s|nes|rs|ur)day$/, '$1'))
  .pipe(z.enum(['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun']));
export type Weekday = z.output<typeof weekday>;

const CLOCK_HINT = 'expected a time on the 24-hour clock, such as "09:00"';
export const clockTime = z
  .string({ error: CLOCK_HINT })
  .trim()
  .regex(/^(([01]?\d|2[0-3]):[0-5]\d|24:00)$/, CLOCK_HINT)
  .transform((time) => time.padStart(5, '0'));

const workingHours = z.number().min(0.25).max(40);

const thresholdsSchema = z.strictObject({
  openLoopHours: workingHours
    .default(24)
    .describe('Working hours after which an unanswered question is an open loop.'),
  slowReplyHours: workingHours
    .default(4)
    .describe('Working hours within which someone who is asked by name should reply.'),
  taskHours: workingHours
    .default(8)
    .describe('Working hours within which a task should get an owner and a deadline.'),
  longThreadMessages: z.int().min(3).default(15).describe('Messages that make a thread long.'),
  quietThreadHours: workingHours
    .default(8)
    .describe('Working hours of silence after which a long thread has ended.'),
});

/** How one team works, and what counts as stuck for it. */
export const analyticsTeamSchema = z.strictObject({
  timezone: timezoneSchema.default('UTC').describe("The zone of the team's days and hours."),
  workingDays: z
    .array(weekday)
    .min(1)
    .prefault(['mon', 'tue', 'wed', 'thu', 'fri'])
    .describe('`mon` to `sun`.'),
  workingHours: z
    .strictObject({
      start: clockTime.describe('On the 24-hour clock. Default: 09:00.'),
      end: clockTime.describe('On the same day. Default: 17:00.'),
    })
    .refine(({ start, end }) => start < end, 'end must be later than start, on the same day')
    .prefault({ start: '09:00', end: '17:00' }),
  thresholds: thresholdsSchema.prefault({}),
  minMembers: z
    .int()
    .min(10, 'the floor of 10 members can be raised, never lowered')
    .default(10)
    .describe('A team with fewer members gets no score and no report.'),
  friction: z
    .boolean()
    .default(false)
    .describe('Whether to show friction as a trend. It is the least accurate signal.'),
});
export type AnalyticsTeamSettings = z.output<typeof analyticsTeamSchema>;
