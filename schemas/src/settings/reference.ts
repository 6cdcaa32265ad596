import { ENVIRONMENT_SECTIONS } from './environment';
import { inputJsonSchema } from './json-schema';
import { policyJsonSchema } from './policy';

interface Node {
  description?: string;
  default?: unknown;
  properties?: Record<string, Node>;
  required?: string[];
  items?: Node;
  additionalProperties?: Node | false;
}

const INTRODUCTION = `# Settings reference

\`rookery schema --markdown\` writes this page from the code. [Settings](settings.md) says how they are read.`;

/** Throws for a setting that has no description, so that none can be added without one. */
export function settingsReference(): string {
  const { properties: policy = {} } = policyJsonSchema() as Node;
  const sections = Object.entries(policy).filter(([, node]) => node.properties);
  const general = Object.fromEntries(Object.entries(policy).filter(([, node]) => !node.properties));
  return [
    INTRODUCTION,
    '## Environment',
    ...Object.entries(ENVIRONMENT_SECTIONS).map(
      ([title, schema]) => `### ${title}\n\n${table(inputJsonSchema(schema))}`,
    ),
    '## rookery.yaml',
    table({ properties: general }),
    ...sections.map(([name, node]) => `### \`${name}\`\n\n${table(node)}`),
  ].join('\n\n');
}

function table(node: Node): string {
  return ['| Name | Meaning | Default |', '| --- | --- | --- |', ...rows(node, '', new Set())].join(
    '\n',
  );
}

/** `seen` has the keys already listed, so that one which recurs is not described again. */
function* rows(
  { properties = {}, required = [] }: Node,
  prefix: string,
  seen: Set<string>,
): Generator<string> {
  const repeated: string[] = [];
  for (const [name, node] of Object.entries(properties)) {
    const same = name + JSON.stringify(node);
    if (seen.has(same)) {
      repeated.push(name);
      continue;
    }
    seen.add(same);
    const [inner, step] = node.items
      ? [node.items, '[].']
      : node.additionalProperties
        ? [node.additionalProperties, '.NAME.']
        : [node, '.'];
    if (node.description) yield row(prefix + name, node, required.includes(name));
    else if (!inner.properties) throw new Error(`${prefix}${name} needs a description.`);
    yield* rows(inner, prefix + name + step, seen);
  }
  if (repeated.length > 0)
    yield `| \`${prefix}…\` | As above: ${repeated.map(code).join(', ')}. | |`;
}

function row(
  name: string,
  { description = '', default: value }: Node,
  isRequired: boolean,
): string {
  const [meaning, stated = ''] = description.split(/ ?Default: /);
  const shown =
    typeof value === 'object' && !Array.isArray(value) ? '' : [value ?? []].flat().join(', ');
  const fallback = stated.replace(/\.$/, '') || (isRequired ? 'required' : shown && code(shown));
  return `| ${code(name)} | ${meaning} | ${fallback} |`;
}

function code(text: string): string {
  return `\`${text}\``;
}
