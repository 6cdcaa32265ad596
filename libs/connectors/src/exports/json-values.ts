import { messageOf } from '@rookery/runtime/errors';
import { decode } from './encoding';
import type { ExportFile } from './files';
import { JsonSplitter, type Chooser, type JsonPath } from './json-splitter';
import { Skip } from './source';

export interface JsonValue {
  path: JsonPath;
  where: string;
  /** A `Skip` if it could not be read. Damage to the file itself comes last, with an empty path. */
  value: unknown;
}

/** Streams the chosen values of a JSON file. */
export async function* readJsonValues(
  file: ExportFile,
  choose: Chooser,
  onProgress?: (fraction: number) => void,
): AsyncGenerator<JsonValue> {
  const splitter = new JsonSplitter(choose);
  const at = (line: number) => `${file.name}, line ${line}`;
  const damage = (detail: string) => ({
    path: [],
    where: at(splitter.line),
    value: new Skip('damaged file', `${detail}; nothing after this was read`),
  });
  let read = 0;
  try {
    for await (const chunk of decode(await file.open())) {
      onProgress?.(Math.min(1, (read += chunk.length) / file.size));
      for (const { path, line, json } of splitter.push(chunk)) {
        yield { path, where: at(line), value: json instanceof Skip ? json : parse(json) };
      }
    }
    if (splitter.unfinished) yield damage('it is cut short, or is not the JSON expected');
  } catch (error) {
    yield damage(messageOf(error));
  }
}

/** Streams the items of a file that is one array. */
export function readJsonArray(file: ExportFile): AsyncGenerator<JsonValue> {
  return readJsonValues(file, (path) => (path.length === 0 ? 'enter' : 'take'));
}

function parse(json: string): unknown {
  // Older versions of Telegram Desktop write \x0C, which JSON does not have.
  const repaired = json.includes('\\x')
    ? json.replace(/\\./g, (escape) => (escape === '\\x' ? '\\u00' : escape))
    : json;
  try {
    return JSON.parse(repaired);
  } catch {
    return new Skip('not valid JSON');
  }
}
