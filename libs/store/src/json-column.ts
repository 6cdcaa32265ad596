import type { ColumnType } from 'kysely';

/** Written as a JSON string, read as a value. */
export type Json<T> = ColumnType<T, string | Extract<T, null>, string | Extract<T, null>>;
