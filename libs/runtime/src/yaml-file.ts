import { type Document, isNode, Lexer, LineCounter, parseDocument, Parser } from 'yaml';
import type { core, ZodType } from 'zod';
import { InputError, messageOf } from './input-error';

const MAX_NESTING = 64;

/** Reads YAML that a person wrote, reporting every problem with its line. */
export function parseYamlFile<T>(source: string, fileName: string, schema: ZodType<T>): T {
  refuseDeepNesting(source, fileName);
  const lines = new LineCounter();
  const document = parseDocument(source, {
    lineCounter: lines,
    merge: true,
    prettyErrors: false,
    logLevel: 'error',
  });
  const at = (offset: number): string => `line ${lines.linePos(offset).line}`;
  const invalid = (problems: string[]): InputError =>
    InputError.listing(`${fileName} is not valid:`, problems.slice(0, 20));

  if (document.errors.length > 0) {
    throw invalid(document.errors.map(({ pos, message }) => `${at(pos[0])}: ${message}`));
  }
  let contents: unknown;
  try {
    contents = document.toJS() ?? {};
  } catch (error) {
    throw invalid([messageOf(error)]);
  }
  const result = schema.safeParse(contents);
  if (result.success) return result.data;
  throw invalid(
    result.error.issues.map(
      (issue) =>
        `${at(locate(document, issue))}: ${issue.path.join('.') || 'top level'}: ${issue.message}`,
    ),
  );
}

/** Stops at the limit: a whole parse of a megabyte of brackets takes hundreds of megabytes. */
function refuseDeepNesting(source: string, fileName: string): void {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(source)) {
    Array.from(parser.next(lexeme));
    // The stack also holds the document, and the value being read.
    if (parser.stack.length <= MAX_NESTING + 2) continue;
    const line = source.slice(0, parser.offset).split('\n').length;
    throw InputError.listing(`${fileName} is not valid:`, [
      `line ${line}: nested more than ${MAX_NESTING} deep`,
    ]);
  }
}

/** The offset of the value at fault or, where it is missing, of its nearest parent. */
function locate(document: Document, issue: core.$ZodIssue): number {
  const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
  for (let depth = path.length; depth > 0; depth--) {
    const node = document.getIn(path.slice(0, depth), true);
    if (isNode(node) && node.range) return node.range[0];
  }
  return 0;
}
