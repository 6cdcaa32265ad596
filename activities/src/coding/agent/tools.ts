import { editTool } from './tools/edit';
import { readTool } from './tools/read';
import { searchTool } from './tools/search';
import { shellTool } from './tools/shell';
import { ToolFailure, type ToolContext, type ToolDefinition, type ToolResult } from './tools/tool';

export type { ToolContext, ToolDefinition, ToolResult };

const TOOLS = [shellTool, readTool, searchTool, editTool];

export const TOOL_DEFINITIONS: ToolDefinition[] = TOOLS.map(({ definition }) => definition);

/** The model's mistakes come back as results. Only an abort or a broken sandbox rejects. */
export async function runTool(
  call: { name: string; input: unknown },
  context: ToolContext,
): Promise<ToolResult> {
  try {
    const tool = TOOLS.find(({ definition }) => definition.name === call.name);
    if (tool) return await tool.run(call.input, context);
    const names = TOOL_DEFINITIONS.map(({ name }) => name).join(', ');
    throw new ToolFailure(`There is no tool "${call.name}". The tools are: ${names}.`);
  } catch (error) {
    if (!(error instanceof ToolFailure)) throw error;
    return { output: error.message, isError: true, mayHaveWritten: error.mayHaveWritten };
  }
}
