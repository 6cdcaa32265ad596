import type { Remark } from '../clauses/clauses';
import { clip, MAX_REASON_LENGTH } from '../limits';
import { isExplanation } from './other-people';

const LABEL =
  /^(?:because(?: of)?|bc|cos|coz|cuz|since|reason|as(?= (?:s?he|they|we|i)\b))\b[\s:,-]*/i;
const PLAIN_GAP = /^[\s.,;:!?&/-]*(?:(?:and|but|so|so that|or|then) )?$/i;

/** The remarks in the sender's own words, without the signature or who was copied. */
export function readReason(remarks: Remark[], text: string): string | undefined {
  let reason = '';
  let lastEnd: number | undefined;

  for (const remark of remarks.filter(explains).toSorted((a, b) => startOf(a) - startOf(b))) {
    const start = startOf(remark);
    const gap = lastEnd === undefined ? '' : text.slice(lastEnd, start);
    lastEnd = remark.tokens.at(-1)?.end;
    reason += (PLAIN_GAP.test(gap) ? gap : ', ') + text.slice(start, lastEnd);
  }
  return clip(reason.replace(/\s+/g, ' ').replace(LABEL, ''), MAX_REASON_LENGTH) || undefined;
}

const startOf = ({ tokens }: Remark) => tokens[0]?.start ?? 0;

function explains(remark: Remark): boolean {
  const [first] = remark.tokens;
  if (first?.kind === 'aside' && /^(?:\/?b?cc|fyi|hi|hey|hello|thank)/i.test(first.text))
    return false;
  return remark.position !== 'signature' || isExplanation(remark);
}
