import type { Transition } from './model';

const SHAPE = 'A row is: state  [condition]  action  ->  state, with two spaces between fields.';

const isArrow = (field: string): boolean => field === '->' || field === '=>';
export const isBracketed = (field: string): boolean => field.startsWith('[') && field.endsWith(']');

/** None for a blank line or a comment. */
export function fieldsOf(line: string): string[] {
  const row = line.normalize().replaceAll('\t', '  ').replace(/\s/g, ' ').trim();
  return row === '' || row.startsWith('#') ? [] : row.split(/ {2,}/);
}

export function nameIn(field: string): string {
  return without("'", without('"', field)).trim();
}

function without(quote: string, text: string): string {
  let [start, end] = [0, text.length];
  while (text[start] === quote) start++;
  while (end > start && text[end - 1] === quote) end--;
  return text.slice(start, end);
}

/** The transition, or what is wrong with the row. */
export function readRow(fields: string[], line: number): Transition | string {
  const fault = shapeFault(fields);
  if (fault) return fault;

  const [from = '', ...between] = fields.slice(0, -2);
  const [arrow, to = ''] = fields.slice(-2);
  const [action, condition] = between.toReversed();
  const names = {
    from: nameIn(from),
    condition: condition === undefined ? null : nameIn(condition.slice(1, -1).trim()),
    action: action === undefined ? null : nameIn(action),
    to: nameIn(to),
  };
  for (const name of Object.values(names)) {
    if (name === '') return 'A name is empty.';
    if (name?.includes('"')) return 'A name cannot have a " inside it.';
    if (name && /[\p{Cc}\p{Bidi_Control}]/u.test(name)) return 'A name has a control character.';
  }
  return { ...names, happy: arrow === '=>', line };
}

function shapeFault(fields: string[]): string | undefined {
  const arrows = fields.filter(isArrow).length;
  const arrowAt = fields.findIndex(isArrow);
  if (arrows === 0) {
    return fields.some((field) => /[-=]>/.test(field))
      ? 'An arrow is -> or =>, with two spaces on each side.'
      : `There is no arrow (-> or =>). ${SHAPE}`;
  }
  if (arrows > 1) return `There are ${arrows} arrows, and a row has one.`;
  if (
    fields.slice(arrowAt + 1).some((field) => field.startsWith('#')) &&
    fields.length > arrowAt + 2
  )
    return 'A comment needs a line of its own.';
  if (fields.slice(1, arrowAt).filter(isBracketed).length > 1)
    return 'There are several conditions, and a row has one.';
  if (fields.length < 3) return `There are too few fields. ${SHAPE}`;
  if (fields.length > 5) return `There are too many fields. ${SHAPE}`;
  if (arrowAt !== fields.length - 2) return `One state must follow the arrow. ${SHAPE}`;
  if (fields.length === 5 && !isBracketed(fields[1] ?? ''))
    return `The second of five fields must be a [condition]. ${SHAPE}`;
  return undefined;
}
