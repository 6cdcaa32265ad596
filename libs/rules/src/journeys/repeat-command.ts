/** For a POSIX shell. A flag whose value is undefined is left out. */
export function runCommand(
  file: string,
  flags: Record<string, string | number | undefined>,
): string {
  const given = Object.entries(flags).flatMap(([flag, value]) =>
    value === undefined ? [] : [`--${flag}`, String(value)],
  );
  const path = file.startsWith('-') ? `./${file}` : file;
  return ['rookery', 'journey', 'run', path, ...given].map(shellWord).join(' ');
}

export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}
