export const MAX_PEOPLE = 50;
export const MAX_ACCESS_DAYS = 366;
export const MAX_REASON_LENGTH = 500;
export const MAX_TEXT_LENGTH = 40_000;
export const MAX_HTML_LENGTH = 200_000;

/** Cuts text to a length without leaving half a character. */
export function clip(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/\p{Cs}$/u, '')}…`;
}
