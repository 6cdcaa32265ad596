/** Without it, Excel reads the file in the system's own code page. */
export const BYTE_ORDER_MARK = '\uFEFF';

/**
 * Where a formula could start: at a cell's start and, since some locales split on semicolons or
 * tabs whatever the quotes say, after one of those or a line break. Full-width signs count too.
 */
const FORMULA = /(?<=^|[;\t\r\n])(?=(?:[^\S\t\r\n]|["\p{Cf}])*[=+\-@＝＋－＠])/gu;

/** RFC 4180, with an apostrophe before whatever a spreadsheet would run. */
export function csvRow(cells: (string | number | null | undefined)[]): string {
  const quoted = cells.map((cell) => {
    const text = String(cell ?? '').replace(FORMULA, "'");
    return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  return `${quoted.join(',')}\r\n`;
}
