import { type Columns, formatTable, printJson } from './terminal';

const LARGEST_PAGE = 200;

export interface Listing<Item> {
  items: Item[];
  /** Whether `--limit` left some out. */
  more: boolean;
}

export async function collect<Item>(
  limit: number,
  read: (paging: {
    cursor?: string;
    limit: number;
  }) => Promise<{ items: Item[]; nextCursor: string | null }>,
): Promise<Listing<Item>> {
  const items: Item[] = [];
  let cursor: string | undefined;
  do {
    const page = await read({ cursor, limit: Math.min(LARGEST_PAGE, limit - items.length) });
    items.push(...page.items);
    cursor = page.nextCursor ?? undefined;
  } while (cursor && items.length < limit);
  return { items, more: cursor !== undefined };
}

export function printListing<Item>(
  listing: Listing<Item>,
  { json, whenEmpty }: { json?: boolean; whenEmpty: string },
  columns: Columns<Item>,
): void {
  if (json) return printJson(listing);
  console.log(listing.items.length > 0 ? formatTable(listing.items, columns) : whenEmpty);
  if (listing.more) console.error('There are more. Raise --limit to see them.');
}
