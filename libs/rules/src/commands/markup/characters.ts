/** Stands where a character made the text display in another order than it is stored. */
export const UNREADABLE = '\uFFFD';

const FULL_WIDTH_OFFSET = 0xfee0;

/** Reduces text to what its reader sees: one kind of space and line break, and nothing hidden. */
export function foldCharacters(text: string): string {
  return text
    .replace(/\r\n?|[\v\f\u0085\u2028\u2029]/g, '\n')
    .replace(/\u202E/g, UNREADABLE)
    .replace(/(?![\n\t])[\p{Cc}\p{Default_Ignorable_Code_Point}\uE000\uE001]/gu, '')
    .replace(/\p{Zs}/gu, ' ')
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_OFFSET));
}

/** The form in which words and addresses are compared. */
export function comparable(text: string): string {
  return text.toLowerCase().replace(/[‘’ʼ]/g, "'");
}
