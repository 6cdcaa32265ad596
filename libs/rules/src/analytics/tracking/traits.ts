import type { ObservedTraits } from '@rookery/schemas';
import { readFriction, readTraits } from '../classifiers';

/** The last place where a message's text is needed. */
export function observeTraits(
  text: string,
  options: { friction: boolean },
): ObservedTraits & { unsure: boolean } {
  const traits = readTraits(text);
  const tone = options.friction ? readFriction(text) : undefined;
  return tone?.friction ? { ...traits, friction: tone.confidence } : traits;
}
