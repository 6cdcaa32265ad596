import { ask, questions } from '../questions';
import type { Token } from '../tokens/token';

const LARGEST = 2 ** 31 - 1;

/** The one request number among some tokens. Several, or an impossible one, are asked about. */
export function requestNumber(tokens: Token[], verb: string): number | undefined {
  const numbers = tokens.filter(({ key }) => /^\d/.test(key));
  const [only] = numbers;
  if (!only) return undefined;
  const number = Number(only.key);
  const isValid = /^\d+$/.test(only.key) && number >= 1 && number <= LARGEST;
  return numbers.length === 1 && isValid ? number : ask(questions.whichRequest(verb));
}
