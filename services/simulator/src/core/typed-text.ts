export type TypedPiece<Named> =
  | { kind: 'text' | 'email' | 'url'; text: string }
  | { kind: 'mention'; text: string; target: Named };

const URL_PATTERN = String.raw`https?://[^\s<>|]*[^\s<>|.,;:!?)]`;
const EMAIL_PATTERN = String.raw`[\p{L}\d][\p{L}\d._%+'’-]*@[\p{L}\d-]+(?:\.[\p{L}\d-]+)+`;

/**
 * Splits what a person typed as a chat client does: into addresses, links, `@Name` mentions and
 * the rest. The bot's mention is put first unless the text has one already, or is `unaddressed`.
 */
export function splitTypedText<Named extends { name: string }>(
  typed: string,
  bot: Named,
  people: readonly Named[],
  unaddressed = false,
): TypedPiece<Named>[] {
  const named = people.filter(({ name }) => typed.includes(name));
  const known = new Map([...named, bot].map((target) => [`@${target.name}`, target]));
  const names = [...known.keys()].sort((a, b) => b.length - a.length).map(escapeRegExp);
  const pattern = new RegExp(
    `(${URL_PATTERN})|(${EMAIL_PATTERN})|(?<![\\p{L}\\d])(${names.join('|')})(?![\\p{L}\\d])`,
    'u',
  );
  // With three groups, `split` yields text, URL, address, mention, and so on in turn.
  const kinds = ['text', 'url', 'email'] as const;
  const pieces = typed.split(pattern).flatMap((text, index): TypedPiece<Named>[] => {
    if (!text) return [];
    const kind = kinds[index % 4];
    const target = kind ? undefined : known.get(text);
    return [target ? { kind: 'mention', text, target } : { kind: kind ?? 'text', text }];
  });
  if (unaddressed || pieces.some((piece) => piece.kind === 'mention' && piece.target === bot))
    return pieces;
  const mention = { kind: 'mention', text: `@${bot.name}`, target: bot } as const;
  return typed ? [mention, { kind: 'text', text: ' ' }, ...pieces] : [mention];
}

function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
