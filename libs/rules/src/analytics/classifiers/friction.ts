import {
  HOSTILE_TONES,
  toneOfTerm,
  TRADE_PHRASES,
  TRADE_WORDS,
  type Tone,
} from './friction-lexicon';
import { lazy } from './lazy';
import {
  logOdds,
  parseLinearModel,
  toConfidence,
  type LinearModel,
  type TextFeatures,
} from './linear-model';
import { toProse, toWords } from './prose';
import { FRICTION_WEIGHTS } from './weights/friction';

export interface Friction {
  friction: boolean;
  /** From 0 to 1; `friction` is true from 0.5. */
  confidence: number;
}

const shippedModel = lazy(() => parseLinearModel(FRICTION_WEIGHTS));

const HOSTILE_CUES = new Set(HOSTILE_TONES.map((tone) => `#${tone}`));
/** About a dozen words, with their pairs. */
const SHORT_TERMS = 24;
/** In log-odds. */
const RULE_MARGIN = 0.5;
const MAX_COUNTED_REPEATS = 3;
const MARKS: readonly (readonly [cue: string, mark: RegExp])[] = [
  ['#shouting', /\b[A-Z]{2,} [A-Z]{2,} [A-Z]{2,}|\b(?:NOT|NO|NEVER|STOP|YOU|ALL|ANY|WHY)\b/],
  ['#piled punctuation', /\?[?!]|![?!]/],
  ['#trailing off', /\.\.\.|…/],
  ['#scare quotes', /_quoted/],
  ['#quotes someone', /_quote\b/],
  ['#technical', /_code|_link/],
];

export function frictionFeatures(text: string): TextFeatures {
  const prose = toProse(text);
  const cues = MARKS.filter(([, mark]) => mark.test(prose)).map(([cue]) => cue);
  const terms = new Set<string>();
  const tones = new Map<Tone, number>();

  let previous = '^';
  for (const word of toWords(prose.toLowerCase().replace(TRADE_PHRASES, ''))) {
    if (TRADE_WORDS.has(word)) continue;
    const pair = `${previous} ${word}`;
    terms.add(word).add(pair);
    previous = word;

    const tone = toneOfTerm.get(pair) ?? toneOfTerm.get(word);
    if (!tone) continue;
    const count = (tones.get(tone) ?? 0) + 1;
    tones.set(tone, count);
    if (count <= MAX_COUNTED_REPEATS) {
      if (count === 1) cues.push(`#${tone}`);
      terms.add(`#${tone} ${count}`);
    }
  }
  return { cues, terms };
}

export function hasHostileWord({ cues }: TextFeatures): boolean {
  return cues.some((cue) => HOSTILE_CUES.has(cue));
}

/**
 * Above zero for friction. The model learned from threads that had turned sour, where even "lol" or
 * "why?" is often a barb. Among colleagues it is not, so a short message needs a hostile word too.
 */
export function frictionOdds(features: TextFeatures, model: LinearModel = shippedModel()): number {
  const odds = logOdds(model, features);
  const isShort = features.terms.size <= SHORT_TERMS;
  return isShort && !hasHostileWord(features) ? Math.min(odds, -RULE_MARGIN) : odds;
}

export function readFriction(text: string): Friction {
  const odds = frictionOdds(frictionFeatures(text));
  return { friction: odds >= 0, confidence: toConfidence(odds) };
}
