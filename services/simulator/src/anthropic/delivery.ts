import type { ServerResponse } from 'node:http';
import type { Answer } from '../core/gateway';
import type { ReplyBlock, WireMessage } from './message';
import type { StreamFault } from './script';

/** What a stream has reported of its output until its last events. */
export const OPENING_OUTPUT_TOKENS = 1;

const PIECES_PER_BLOCK = 4;
const CUT_OFF = ['max_tokens', 'model_context_window_exceeded'];
const OVERLOADED = { type: 'error', error: { type: 'overloaded_error', message: 'Overloaded' } };

type StreamEvent = { type: string } & Record<string, unknown>;

export interface Delivery {
  message: WireMessage;
  fault?: StreamFault;
  /** Called if all of the reply is handed to a client that is still there. */
  onComplete(): void;
}

export function streamed(delivery: Delivery): Answer {
  const events = eventsOf(delivery.message);
  const sent = delivery.fault ? events.slice(0, Math.ceil(events.length / 2)) : events;
  if (delivery.fault === 'error-event') sent.push(OVERLOADED);
  const chunks = sent.map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`);
  return answer(delivery, 'text/event-stream', chunks);
}

export function inOnePiece(delivery: Delivery): Answer {
  if (delivery.fault === 'error-event') return { status: 529, body: OVERLOADED };
  const json = JSON.stringify(delivery.message);
  const sent = delivery.fault ? json.slice(0, json.length / 2) : json;
  return answer(delivery, 'application/json', [sent]);
}

function answer({ message, fault, onComplete }: Delivery, type: string, chunks: string[]): Answer {
  const write = (response: ServerResponse) => {
    if (response.destroyed) return;
    for (const chunk of chunks) response.write(chunk);
    if (fault !== 'stall') response.end();
    if (!fault) onComplete();
  };
  const { content, ...logged } = message;
  return { status: 200, headers: { 'content-type': type }, body: logged, write };
}

function eventsOf(message: WireMessage): StreamEvent[] {
  const { content, stop_reason, stop_sequence, stop_details, usage } = message;
  const cutOff = CUT_OFF.includes(stop_reason) ? content.at(-1) : undefined;
  const opening = {
    ...message,
    content: [],
    stop_reason: null,
    stop_details: null,
    usage: { ...usage, output_tokens: OPENING_OUTPUT_TOKENS },
  };
  return [
    { type: 'message_start', message: opening },
    { type: 'ping' },
    ...content.flatMap((block, index) => {
      const { start, deltas } = takeApart(block, block === cutOff);
      return [
        { type: 'content_block_start', index, content_block: start },
        ...deltas.map((delta) => ({ type: 'content_block_delta', index, delta })),
        { type: 'ping' },
        { type: 'content_block_stop', index },
      ];
    }),
    { type: 'message_delta', delta: { stop_reason, stop_sequence, stop_details }, usage },
    { type: 'message_stop' },
  ];
}

function takeApart(block: ReplyBlock, cutOff: boolean): { start: ReplyBlock; deltas: object[] } {
  switch (block.type) {
    case 'thinking':
      return {
        start: { ...block, thinking: '', signature: '' },
        deltas: [
          { type: 'thinking_delta', thinking: block.thinking },
          { type: 'signature_delta', signature: block.signature },
        ],
      };
    case 'text':
      return {
        start: { ...block, text: '' },
        deltas: pieces(block.text).map((text) => ({ type: 'text_delta', text })),
      };
    case 'tool_use':
      return {
        start: { ...block, input: {} },
        deltas: ['', ...pieces(JSON.stringify(block.input))]
          .slice(0, cutOff ? -1 : undefined)
          .map((partial_json) => ({ type: 'input_json_delta', partial_json })),
      };
  }
}

function pieces(text: string): string[] {
  const characters = [...text];
  const size = Math.ceil(characters.length / PIECES_PER_BLOCK);
  return Array.from({ length: Math.ceil(characters.length / size) }, (_, index) =>
    characters.slice(index * size, (index + 1) * size).join(''),
  );
}
