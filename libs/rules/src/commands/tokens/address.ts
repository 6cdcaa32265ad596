import { comparable } from '../markup/characters';
import { questions } from '../questions';
import type { Meaning } from './token';

const MAX_LENGTH = 254;
const LOCAL_PART = /^[\p{L}\d][\p{L}\p{M}\d_'+#-]*(?:\.[\p{L}\p{M}\d_'+#-]+)*$/u;
const DOMAIN_LABEL = /^(?!-)[\p{L}\p{M}\d-]{1,63}(?<!-)$/u;
const TOP_LEVEL = /^(?:[\p{L}\p{M}]{2,}|xn--.+)$/u;
/** A mistyped ".com", or the next sentence with its space missing. */
const SLIP = /^(?:con|cmo|ocm|vom|xom|comm|coom|thanks|thx|please|pls|she|he|they|and)$/;
/** "1.ann@co.test" is more often a numbered list than an address. */
const LIST_NUMBER = /^\d{1,2}\./;

/** Reads text that holds an "@" as a person, or as a doubt. Nothing is ever corrected. */
export function readAddress(text: string): Meaning {
  const email = text.length <= MAX_LENGTH ? comparable(text).normalize('NFC') : '';
  return isAddress(email)
    ? { kind: 'person', person: { email } }
    : { kind: 'doubt', question: questions.badAddress(text) };
}

function isAddress(email: string): boolean {
  const [local = '', domain = '', ...extra] = email.split('@');
  const labels = domain.split('.');
  const topLevel = labels.at(-1) ?? '';
  return (
    extra.length === 0 &&
    LOCAL_PART.test(local) &&
    !LIST_NUMBER.test(local) &&
    labels.length > 1 &&
    labels.every((label) => DOMAIN_LABEL.test(label)) &&
    TOP_LEVEL.test(topLevel) &&
    !SLIP.test(topLevel) &&
    ![local, ...labels].some(hasLookalikes)
  );
}

/** A Cyrillic "а" among Latin letters reads as one person and is another. */
function hasLookalikes(part: string): boolean {
  const mixed = /\p{sc=Latin}/u.test(part) && /[\p{sc=Cyrillic}\p{sc=Greek}]/u.test(part);
  return mixed || part.normalize('NFKC') !== part;
}
