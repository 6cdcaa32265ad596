import type { Assignment } from './agent';
import { failAll, GROUND_RULES, type Toolbox } from './toolbox';
import { runTool, TOOL_DEFINITIONS } from './tools';

const SYSTEM = `You are a careful software engineer, working alone in a copy of one repository, in a sandbox.\n\n${GROUND_RULES}`;

/** Rookery's own four tools. Each call gets a sandbox of its own. */
export function builtInToolbox(
  { bench, readOnly, signal }: Assignment,
  timeoutMs: number,
): Toolbox {
  return {
    outputShown: 16_000,
    outfit: () => Promise.resolve({ system: SYSTEM, tools: TOOL_DEFINITIONS }),
    rest: () => Promise.resolve(),

    async *use(calls) {
      for (const call of calls) {
        const { output, isError, mayHaveWritten } = await bench.inSandbox((session) =>
          runTool(call, { session, readOnly, timeoutMs, signal }),
        );
        const { checkpoint, refusal } =
          mayHaveWritten && !readOnly ? await bench.takeCheckpoint() : {};
        yield refusal
          ? failAll([call], refusal)
          : { answers: [{ callId: call.id, output, isError }], checkpoint };
      }
    },
  };
}
