import { labelOf } from './format';

export type Field = [label: string, value: string];

/** Nested data as a flat list that a person can read. Empty values are left out. */
export function fieldsOf(value: unknown, path: string[] = []): Field[] {
  if (value === null || value === undefined || value === '') return [];
  if (typeof value !== 'object') {
    const text = typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value);
    return [[labelOf(path.join(' ')), text]];
  }
  return Object.entries(value).flatMap(([key, inner], index) =>
    fieldsOf(inner, [...path, Array.isArray(value) ? String(index + 1) : key]),
  );
}
