export interface ParsedMail {
  /** Decoded, by lower-case name. */
  headers: Record<string, string>;
  text: string;
  html: string;
}

/** Reads as much MIME as a text and HTML mail in UTF-8 needs. */
export function parseMail(raw: string): ParsedMail {
  const [head = '', body = ''] = raw.split(/\r\n\r\n(.*)/s);
  const headers: Record<string, string> = {};
  for (const line of head.replace(/\r\n(?=[ \t])/g, '').split('\r\n')) {
    const [name = '', value = ''] = line.split(/:(.*)/s);
    if (name) headers[name.toLowerCase()] = decodeWords(value.trim());
  }

  const type = headers['content-type'] ?? 'text/plain';
  const boundary = /^multipart\/.*boundary="?([^";]+)/i.exec(type)?.[1];
  if (boundary) {
    const parts = `\r\n${body}`.split(`\r\n--${boundary}`).slice(1, -1).map(parseMail);
    const all = (form: 'text' | 'html') => parts.map((part) => part[form]).join('');
    return { headers, text: all('text'), html: all('html') };
  }
  const content = decode(body, headers['content-transfer-encoding']).replaceAll('\r\n', '\n');
  const ifOfType = (wanted: string) => (type.startsWith(wanted) ? content : '');
  return { headers, text: ifOfType('text/plain'), html: ifOfType('text/html') };
}

function decode(text: string, encoding = ''): string {
  if (/^base64$/i.test(encoding)) return Buffer.from(text, 'base64').toString();
  if (!/^quoted-printable$/i.test(encoding)) return text;
  return text
    .replaceAll('=\r\n', '')
    .replace(/(?:=[\dA-F]{2})+/gi, (run) => Buffer.from(run.replaceAll('=', ''), 'hex').toString());
}

function decodeWords(value: string): string {
  return value.replace(
    /=\?utf-8\?([BQ])\?([^?]*)\?=(?:\s+(?==\?))?/gi,
    (_, form: string, word: string) =>
      /b/i.test(form)
        ? decode(word, 'base64')
        : decode(word.replaceAll('_', ' '), 'quoted-printable'),
  );
}
