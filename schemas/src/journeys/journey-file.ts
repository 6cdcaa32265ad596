import { z } from 'zod';
import { durationSchema } from '../settings/duration';
import { text, wholeNumber } from '../settings/fields';
import { STRATEGY_NAMES } from './strategy-names';

const MAX_SEED = 2 ** 32 - 1;

const oneLine = text.max(200).regex(/^\P{Cc}*$/u, 'expected one line of text');
const path = text.transform((given) => given.replaceAll('\\', '/'));
const data = z.record(z.string(), z.unknown()).default({});

const actorSchema = z.strictObject({
  model: path,
  count: wholeNumber(1, 1000).optional(),
  browser: z.boolean().default(false),
  stopAt: text.optional(),
  own: data,
});

/** The settings that a flag can replace. */
export const walkSettingsSchema = z.strictObject({
  strategy: text
    .toLowerCase()
    .transform((name) => name.replace(/[\s_]+/g, '-'))
    .pipe(z.enum(STRATEGY_NAMES))
    .optional(),
  seed: wholeNumber(0, MAX_SEED).optional(),
  maxSteps: wholeNumber(1, 1_000_000).optional(),
  maxTime: durationSchema('1d').optional(),
  baseUrl: z.url({ protocol: /^https?$/, error: 'expected an http or https address' }).optional(),
});

/** A journey file. Its paths are from its own folder. */
export const journeyFileSchema = walkSettingsSchema.extend({
  name: oneLine.optional(),
  actors: z
    .record(oneLine, actorSchema)
    .refine((actors) => Object.keys(actors).length > 0, 'needs at least one actor'),
  shared: data,
  setUp: path.optional(),
  stepTimeout: durationSchema('1h').prefault('30s'),
  patience: durationSchema('1h').prefault('5s'),
  stopOnFailure: z.boolean().default(true),
});
export type JourneyFile = z.output<typeof journeyFileSchema>;
