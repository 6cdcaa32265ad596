import type { ToolCall } from './script';

/** How a program spells the inputs of its file tools. */
const SPELLINGS = [
  { tool: capitalised, file: 'file_path', from: 'old_string', to: 'new_string', mark: 'Bash' },
  { tool: String, file: 'filePath', from: 'oldString', to: 'newString', mark: 'bash' },
];

/**
 * Scripts are written in Rookery's own tools. Like a real model, the scripted one uses those that it
 * is offered, so one script serves Claude Code and OpenCode too.
 */
export function inOfferedTools(call: ToolCall, offered: string[]): ToolCall {
  const spelling = SPELLINGS.find(({ mark }) => offered.includes(mark));
  if (!spelling) return call;
  const { tool, file, from, to } = spelling;
  const { command, pattern, path, old_text, new_text } = call.input;
  const use = (name: string, input: ToolCall['input']): ToolCall => ({ name: tool(name), input });

  switch (call.name) {
    case 'shell':
      return use('bash', { command });
    case 'read':
      return use('read', { [file]: path });
    case 'search':
      return offered.includes(tool('grep'))
        ? use('grep', { pattern })
        : use('bash', { command: `git grep -nE '${String(pattern).replaceAll("'", `'\\''`)}'` });
    case 'edit':
      return old_text === undefined
        ? use('write', { [file]: path, content: new_text })
        : use('edit', { [file]: path, [from]: old_text, [to]: new_text });
    default:
      return call;
  }
}

function capitalised(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}
