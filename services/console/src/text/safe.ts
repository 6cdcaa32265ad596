const DIRECTION_CONTROLS = /[\u202a-\u202e\u2066-\u2069]/g;

/** These characters reorder what follows them, and so can disguise an address or a line of code. */
export function revealControls(text: string): string {
  return text.replace(
    DIRECTION_CONTROLS,
    (control) => `[U+${control.charCodeAt(0).toString(16).toUpperCase()}]`,
  );
}

/** The address, if it is an absolute http or https one. */
export function webAddress(address: string | null | undefined): string | undefined {
  if (!address || !URL.canParse(address)) return undefined;
  const { protocol, href } = new URL(address);
  return protocol === 'http:' || protocol === 'https:' ? href : undefined;
}
