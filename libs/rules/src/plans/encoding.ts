type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** A file's text, with its BOM and its line ends, so that encoding it gives the same bytes. */
export interface Decoded {
  text: string;
  encoding: Encoding;
}

/** Bytes 0x80 to 0x9F. Some releases of Node decode these as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

function detect([first, second]: Uint8Array): Encoding {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

/** Undefined if the bytes are not text. */
export function decode(bytes: Uint8Array): Decoded | undefined {
  const encoding = detect(bytes);
  let decoded: Decoded;
  try {
    const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
    decoded = { text: decoder.decode(bytes), encoding };
  } catch {
    if (encoding !== 'utf-8') return undefined;
    const letters = Array.from(
      bytes,
      (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte),
    );
    decoded = { text: letters.join(''), encoding: 'windows-1252' };
  }
  return decoded.text.includes('\0') ? undefined : decoded;
}

export function encode({ text, encoding }: Decoded): Uint8Array {
  if (encoding === 'utf-8') return new TextEncoder().encode(text);
  if (encoding === 'windows-1252') return Uint8Array.from(text, toWindows1252);
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++)
    view.setUint16(2 * at, text.charCodeAt(at), encoding === 'utf-16le');
  return new Uint8Array(view.buffer);
}

function toWindows1252(letter: string): number {
  const special = WINDOWS_1252.indexOf(letter);
  if (special >= 0) return 0x80 + special;
  return (letter.charCodeAt(0) <= 0xff ? letter : '?').charCodeAt(0);
}

/** With no BOM, and with line feeds. */
export function plainTextOf(bytes: Uint8Array | undefined): string | undefined {
  const decoded = bytes && decode(bytes);
  return decoded?.text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
}
