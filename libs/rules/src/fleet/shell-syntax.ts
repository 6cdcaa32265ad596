/** `isLiteral` is false if the shell may expand it to something else, as it would `*.ts`. */
export interface Word {
  text: string;
  isLiteral: boolean;
}

/** The only redirections that neither read nor write a file. */
const HARMLESS_REDIRECTION = /(?:[12]?>&[12]|[12&]?>>? *\/dev\/null)(?=[ \t\n;&|]|$)/y;
const OPERATOR = /&&|\|\||\|&|[;|\n]|&(?!>)/y;
const BLANKS = /[ \t]+/y;
/** Bare text, a glob, an escaped character, or quotes with nothing in them that is expanded. */
const PIECE = /([\p{L}\p{N}_./@:+,%=^-]+)|([*?~[\]])|\\([^\n])|'([^']*)'|"([^"$`\\]*)"/uy;
const ASSIGNMENT = /^[^=]*=/;

/**
 * Splits a line of bash into the commands that it runs. It knows a small part of the language,
 * and gives undefined for all the rest: substitutions, variables, groups, assignments, comments,
 * and redirections to or from a file.
 */
export function commandsIn(line: string): Word[][] | undefined {
  if (/(?![\t\n])\p{Cc}/u.test(line)) return undefined;
  const commands: Word[][] = [[]];
  let position = 0;
  let word: Word | undefined;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = position;
    const match = pattern.exec(line);
    position += match?.[0].length ?? 0;
    return match;
  };

  while (position < line.length) {
    if (take(BLANKS) || (!word && take(HARMLESS_REDIRECTION))) {
      word = undefined;
    } else if (take(OPERATOR)) {
      word = undefined;
      commands.push([]);
    } else {
      const piece = take(PIECE);
      if (!piece) return undefined;
      if (!word) {
        word = { text: '', isLiteral: true };
        commands.at(-1)?.push(word);
      }
      word.text += piece.slice(1).join('');
      word.isLiteral &&= piece[2] === undefined;
    }
  }
  if (commands.some(([first]) => first && ASSIGNMENT.test(first.text))) return undefined;
  return commands.filter((words) => words.length > 0);
}
