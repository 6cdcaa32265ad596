import type { SandboxSession } from '@rookery/connectors/sandbox';
import { z } from 'zod';

export interface ToolContext {
  session: SandboxSession;
  readOnly: boolean;
  /** The most that a command may take. */
  timeoutMs: number;
  signal?: AbortSignal;
}

export interface ToolResult {
  output: string;
  isError: boolean;
  /** Whether the workspace may need a new checkpoint. */
  mayHaveWritten: boolean;
}

/** A tool as the Messages API takes it. */
export interface ToolDefinition {
  name: string;
  description: string;
  input_schema: { type: 'object'; [keyword: string]: unknown };
}

export interface Tool {
  definition: ToolDefinition;
  run(input: unknown, context: ToolContext): Promise<ToolResult>;
}

/** Its message goes to the model, and should say what to do instead. */
export class ToolFailure extends Error {
  constructor(
    message: string,
    readonly mayHaveWritten = false,
  ) {
    super(message);
  }
}

/** One schema both describes the input to the model and checks what it sends. */
export function defineTool<Input>(spec: {
  name: string;
  description: string;
  input: z.ZodType<Input>;
  run(input: Input, context: ToolContext): Promise<ToolResult>;
}): Tool {
  const { name, description } = spec;
  const { $schema, ...schema } = z.toJSONSchema(spec.input);
  return {
    definition: { name, description, input_schema: { ...schema, type: 'object' } },
    async run(input, context) {
      const parsed = spec.input.safeParse(input);
      if (parsed.success) return spec.run(parsed.data, context);
      throw new ToolFailure(`Invalid input for ${name}:\n${z.prettifyError(parsed.error)}`);
    },
  };
}

/** Text that will be part of a command line. */
export const argument = z
  .string()
  .min(1)
  .refine((text) => !text.includes('\0'), 'Must not contain a NUL character');
