import type { Claim, Fact } from '@rookery/schemas';
import { numbersIn } from './numbers';

export interface Verification {
  supported: Claim[];
  rejected: { claim: Claim; problems: string[] }[];
}

/**
 * Checks what code can: that a claim cites facts which exist, and takes every number from them.
 * Whether its words mean what those facts mean is left to a reader.
 */
export function verifyClaims(claims: readonly Claim[], facts: readonly Fact[]): Verification {
  const numbersByFact = new Map(facts.map(({ id, text }) => [id, numbersIn(text)]));
  const checked = claims.map((claim) => ({ claim, problems: problemsOf(claim, numbersByFact) }));
  return {
    supported: checked.filter(({ problems }) => problems.length === 0).map(({ claim }) => claim),
    rejected: checked.filter(({ problems }) => problems.length > 0),
  };
}

function problemsOf({ text, factIds }: Claim, numbersByFact: Map<string, string[]>): string[] {
  if (factIds.length === 0) return ['It cites no fact.'];
  const cited = new Set(factIds.flatMap((id) => numbersByFact.get(id) ?? []));
  return [
    ...factIds.filter((id) => !numbersByFact.has(id)).map((id) => `There is no fact "${id}".`),
    ...[...new Set(numbersIn(text))]
      .filter((number) => !cited.has(number))
      .map((number) => `"${number}" is not in the facts that it cites.`),
  ];
}
