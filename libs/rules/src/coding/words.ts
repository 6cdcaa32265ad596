/** Whether `word` stands whole in `text`, in any letter case. "api" is not in "api-gateway". */
export function hasWord(text: string, word: string, after = ''): boolean {
  const literal = word.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  return new RegExp(
    `(?<![\\p{L}\\p{N}_./@-])${after}${literal}(?![\\p{L}\\p{N}_/@-]|\\.\\p{L})`,
    'iu',
  ).test(text);
}

export function isStop(text: string): boolean {
  return /^(please )?(stop|cancel|abort)( (it|this|that|now|please|the task))*[.!]*$/i.test(
    text.trim().replace(/[\s,]+/g, ' '),
  );
}

/** Thanks and praise, which are not worth a model call. */
export function isPleasantry(text: string): boolean {
  const words =
    text
      .toLowerCase()
      .replace(/:[\w+-]+:|\+1\b/g, '')
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.every((word) => PLEASANTRIES.has(word));
}

const PLEASANTRIES = new Set(
  'thanks thank you thx ty cheers great nice good work job cool perfect awesome ok okay lgtm looks to me ship it'.split(
    ' ',
  ),
);
