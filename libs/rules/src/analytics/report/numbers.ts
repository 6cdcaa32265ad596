const words = (list: string) => list.split(/\s+/);

const UNITS = words(`zero one two three four five six seven eight nine ten eleven twelve thirteen
  fourteen fifteen sixteen seventeen eighteen nineteen`);
const TENS = words('twenty thirty forty fifty sixty seventy eighty ninety');
const VALUES = new Map([
  ...UNITS.map((word, value) => [word, value] as const),
  ...TENS.map((word, index) => [word, 20 + 10 * index] as const),
]);
const SCALES = new Map([
  ['dozen', 12],
  ['hundred', 100],
  ['thousand', 1e3],
  ['k', 1e3],
  ['million', 1e6],
  ['billion', 1e9],
]);

const scale = '(?:dozen|hundred|thousand|million|billion)';
const small = `(?:(?:${TENS.join('|')})(?:[ -](?:${UNITS.slice(1, 10).join('|')}))?|${UNITS.join('|')})\\b`;
const spelled = `\\b(?:${small}|${scale}\\b)(?:[ -]${scale}\\b|(?<=${scale})(?: and)? ${small})*`;
const digits = `(?:\\d{1,3}(?:,\\d{3})+(?!\\d)|\\d+|(?<![\\w.)%])(?=\\.\\d))(?:\\.\\d+)?(?:k\\b| ${scale}\\b)?`;
// Fractions, multiples and vague amounts are figures too, and no fact is worded in them.
const inexact = `half|halved?|(?:third|quarter|fourth|fifth|sixth|seventh|eighth|ninth|tenth)s?|twice|thrice|(?:doubl|tripl|quadrupl)(?:e[ds]?|ing)|[a-z]{3,9}fold|tens|${scale}s`;

const NUMBER = new RegExp(
  `\\bno[ -]one\\b|(?<verbatim>\\d{4}-\\d\\d-\\d\\d|\\d+[,/⁄](?!\\d{3}\\b)\\d+|\\b(?:${inexact})\\b|[^\\P{N}\\d]+)` +
    `|(?<sign>(?<![\\w%])[-−](?=\\d))?(?<amount>${digits}|${spelled})(?<unit> ?(?:%|per ?cent\\b)|x\\b| ?×| times\\b)?`,
  'gu',
);

/** Each number in a text, in one spelling: "twenty-five percent" and "25.0%" both give "25%". */
export function numbersIn(text: string): string[] {
  const plain = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\p{Cf}/gu, '')
    .replace(/\s+/g, ' ');
  return [...plain.matchAll(NUMBER)].flatMap(({ groups = {} }) => {
    const { verbatim, sign, amount, unit } = groups;
    if (!amount) return verbatim ?? [];
    const suffix = !unit ? '' : /%|cent/.test(unit) ? '%' : '×';
    return `${sign ? '-' : ''}${valueOf(amount)}${suffix}`;
  });
}

function valueOf(amount: string): number {
  let total = 0;
  let group = 0;
  for (const part of amount.replaceAll(',', '').match(/[\d.]+|[a-z]+/g) ?? []) {
    const factor = SCALES.get(part);
    if (factor === undefined) group += VALUES.get(part) ?? (Number(part) || 0);
    else if (factor < 1000) group = (group || 1) * factor;
    else [total, group] = [total + (group || 1) * factor, 0];
  }
  return total + group;
}
