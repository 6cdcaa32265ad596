export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

/** `rows` must have been read with a limit of `limit + 1`: the extra one shows that more follow. */
export function toPage<Row, Item>(
  rows: Row[],
  limit: number,
  cursorOf: (row: Row) => string | number,
  view: (row: Row) => Item,
): Page<Item> {
  const shown = rows.slice(0, limit);
  const last = rows.length > limit ? shown.at(-1) : undefined;
  return {
    items: shown.map((row) => view(row)),
    nextCursor: last === undefined ? null : String(cursorOf(last)),
  };
}
