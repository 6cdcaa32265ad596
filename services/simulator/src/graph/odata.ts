import type { CallRequest } from '../core/calls';
import type { Answer } from '../core/gateway';
import { Refusal } from '../core/refusal';

export interface Comparison {
  property: string;
  /** Whether it was written with `any`, as a collection must be. */
  any: boolean;
  value: string;
}

const LITERAL = "'((?:[^']|'')*)'";
const CLAUSE = String.raw`[ (]*(?:(\w+)/any\((\w+): ?\2 eq ${LITERAL}\)|([\w./]+) eq (?:${LITERAL}|(true|false)))[ )]*`;

/** Reads the one form of `$filter` that is simulated: `eq` comparisons joined by `or`. */
export function parseFilter(filter: string): Comparison[] {
  const clauses = [...filter.matchAll(new RegExp(`(?:^|(?<= )or )${CLAUSE}`, 'gy'))];
  if (!filter || clauses.map(([text]) => text).join('') !== filter) {
    throw new Refusal(400, 'BadRequest', `Invalid filter clause: ${filter}`);
  }
  return clauses.map(([, collection, , item, property = '', value, flag = '']) => ({
    property: collection ?? property,
    any: collection !== undefined,
    value: (item ?? value ?? flag).replaceAll("''", "'").toLowerCase(),
  }));
}

export function page(origin: string, request: CallRequest, items: object[], size: number): Answer {
  const start = Number(request.query.$skiptoken ?? 0);
  const end = start + size;
  const query = new URLSearchParams({ ...request.query, $skiptoken: String(end) });
  const nextLink = `${origin}${request.path}?${query.toString().replaceAll('%24', '$')}`;
  const value = items.slice(start, end);
  return {
    status: 200,
    body: { value, ...(end < items.length && { '@odata.nextLink': nextLink }) },
  };
}
