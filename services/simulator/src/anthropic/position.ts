import { blocksOfType, textOf, type Block, type Message } from './request';
import type { ToolCall, ToolResult } from './script';

const STEP_HEADING = /^## Step: (\S+)/;
const STEERING_HEADING = '## Message from';

/** Where a conversation stands, read from its messages alone. */
export interface Position {
  /** Empty before any step has begun. */
  step: string;
  /** Both count from 1. */
  occurrence: number;
  turn: number;
  stepPrompt: string;
  steering: string[];
  lastResults: ToolResult[];
  /** Calls to make again, as part of the same turn. */
  interrupted: ToolCall[];
}

interface Exchange {
  call: ToolCall;
  result: ToolResult;
}

const wasInterrupted = ({ result }: Exchange) =>
  result.isError && result.content.startsWith('Interrupted');

export function positionIn(messages: Message[]): Position {
  const steps: string[] = [];
  const steering: string[] = [];
  let stepPrompt = '';
  let replies = 0;
  let exchanges: Exchange[] = [];
  let interrupted: Exchange[] = [];

  for (const [index, { role, content }] of messages.entries()) {
    if (role === 'assistant') {
      if (interrupted.length === 0) replies += 1;
      continue;
    }
    const latest = exchangesBetween(messages[index - 1]?.content, content);
    // Calls made again take the places of the interrupted ones, as if nothing had happened.
    exchanges =
      interrupted.length === 0
        ? latest
        : exchanges.map((exchange) => latest[interrupted.indexOf(exchange)] ?? exchange);
    interrupted = exchanges.filter(wasInterrupted);

    for (const { text } of blocksOfType('text', content)) {
      if (text.startsWith(STEERING_HEADING)) steering.push(text);
      const step = STEP_HEADING.exec(text)?.[1];
      if (!step) continue;
      steps.push(step);
      [stepPrompt, replies, interrupted] = [text, 0, []];
    }
  }

  const step = steps.at(-1) ?? '';
  return {
    step,
    occurrence: Math.max(1, steps.filter((name) => name === step).length),
    turn: interrupted.length > 0 ? replies : replies + 1,
    stepPrompt,
    steering,
    lastResults: exchanges.map(({ result }) => result),
    interrupted: interrupted.map(({ call }) => call),
  };
}

function exchangesBetween(reply: Block[] | undefined, answer: Block[]): Exchange[] {
  const results = blocksOfType('tool_result', answer);
  return blocksOfType('tool_use', reply).map(({ id, name, input }) => {
    const result = results.find(({ tool_use_id }) => tool_use_id === id);
    return {
      call: { name, input },
      result: { content: textOf(result?.content), isError: result?.is_error ?? false },
    };
  });
}
