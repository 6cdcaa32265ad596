import type { FileChange } from '@rookery/schemas';

interface Shape {
  kind: string;
  /** Never fails after an unbounded run that it could also start within: that keeps it linear. */
  pattern: RegExp;
  confirm?(match: string): boolean;
}

const KEY_LABEL = '[A-Z ]{0,20}PRIVATE KEY(?: BLOCK)?-----';
const WHOLE_KEY = `(?:(?!-----)[^]){0,20000}-----END ${KEY_LABEL}`;
const TRUNCATED_KEY = String.raw`(?:(?:\s|\\[nr]){1,40}[A-Za-z\d+/=]{16,4000}){1,400}`;

const TEMPLATE = /^(?:[$<{[]|%(?![\da-f]{2})|#\{)|^(?:x+|\*+|\.+|…)$/i;
const STAND_IN =
  /^(?:(?:my|your|the|db|test|example|dummy|fake|some)[-_]?)?(?:pass(?:word|wd)?|pwd?|p|secret|token|key|changeme|example|test|dummy|redacted|user|admin|root|guest|postgres|mysql|bar|x-oauth-basic)(?:[-_]here|\d{1,3})?$/i;

// Most have no word boundary in front: in output, a token may follow "\n" or a colour code.
const SHAPES: Shape[] = [
  {
    kind: 'private key',
    pattern: new RegExp(`-----BEGIN ${KEY_LABEL}(?:${WHOLE_KEY}|${TRUNCATED_KEY})`, 'g'),
    confirm: (block) => /[A-Za-z\d+/]{16}/.test(block),
  },
  {
    kind: 'GitHub token',
    pattern: /ghs_\d{1,20}_[\w.-]{30}[\w.-]*|gh[opsur]_[A-Za-z\d]{36}\w*|github_pat_\w{40}\w*/g,
  },
  { kind: 'Anthropic key', pattern: /sk-ant-[\w-]{20}[\w-]*/g },
  {
    kind: 'Slack token',
    pattern: /(?:xox[abceoprs]|xapp)-[\w-]{10}[\w-]*/g,
    confirm: (token) => /\d/.test(token),
  },
  {
    kind: 'Slack webhook',
    pattern: /hooks\.slack\.com\/services\/T\w{5,20}\/B\w{5,20}\/\w{20}\w*/g,
  },
  {
    kind: 'AWS key',
    pattern: /(?<![A-Z\d])A[KS]IA[A-Z\d]{16}(?![A-Z\d])/g,
    confirm: (key) => !key.endsWith('EXAMPLE'),
  },
  {
    kind: 'AWS key',
    pattern: /(?<=secret_?access_?key["'\s:=]{1,10})[A-Za-z\d/+]{40}/gi,
    confirm: (key) => !key.endsWith('EXAMPLEKEY'),
  },
  { kind: 'Google key', pattern: /AIza[\w-]{35}(?![\w-])|(?:GOCSPX-|ya29\.)[\w-]{24}[\w-]*/g },
  { kind: 'Stripe key', pattern: /(?:[rs]k_(?:live|test)|whsec)_[A-Za-z\d]{20}\w*/g },
  { kind: 'npm token', pattern: /npm_[A-Za-z\d]{36}\w*/g },
  {
    kind: 'JSON Web Token',
    pattern: /eyJ[\w-]{7}[\w-]*(?:\.[\w-]+){0,4}/g,
    confirm: (token) => /\.eyJ[\w-]{5}/.test(token) && token.split('.').length >= 3,
  },
  {
    kind: 'password in a URL',
    pattern: /(?<=:\/\/[^\s:/@"'`]{0,200}:)[^\s/@"'`]+(?=@)/g,
    confirm: (password) => !TEMPLATE.test(password) && !STAND_IN.test(password),
  },
];

const isSecret = ({ confirm }: Shape, match: string) => confirm?.(match) ?? true;

/** Hides what has the shape of a well-known credential. A secret of no known shape gets through. */
export function redactSecrets(text: string): string {
  return SHAPES.reduce((rest, shape) => redact(rest, shape), text);
}

/** Looks at added lines only, and never returns the secret itself. */
export function findSecrets(changes: FileChange[]): { path: string; kind: string }[] {
  return changes.flatMap(({ path, added }) => {
    const kinds = new Set<string>();
    let text = added.join('\n');
    for (const shape of SHAPES) {
      // Redacting as it goes keeps a token inside a URL from being reported twice.
      const redacted = redact(text, shape);
      if (redacted !== text) kinds.add(shape.kind);
      text = redacted;
    }
    return [...kinds].map((kind) => ({ path, kind }));
  });
}

function redact(text: string, shape: Shape): string {
  return text.replace(shape.pattern, (match) => (isSecret(shape, match) ? '[redacted]' : match));
}
