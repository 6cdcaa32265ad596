import type { ModelContent } from '@rookery/connectors/anthropic';
import { type CodingTask, taskWorkflowId, type TranscriptEntry } from '@rookery/schemas';
import type { TaskView, TranscriptPart } from '@rookery/schemas/api';
import { personView, runUrl, timeView, type UiSettings } from '../rest';

const MAX_PATCH_BYTES = 2 * 2 ** 20;

export function taskView(task: CodingTask, settings: UiSettings): TaskView {
  const { number, text, state } = task;
  return {
    number,
    text,
    repository: task.repository.name,
    requester: personView(task.requester),
    state,
    note: task.note ?? null,
    branch: task.branch ?? null,
    pull: task.pull
      ? { number: task.pull.number, url: task.pull.url, draft: task.pull.draft }
      : null,
    steps: task.steps.map(({ name, status }) => ({ name, status })),
    createdAt: timeView(task.createdAt),
    runUrl: runUrl(settings, taskWorkflowId(number)),
  };
}

/** What a reader wants of an entry. The rest is for rebuilding the conversation. */
export function transcriptParts(entry: TranscriptEntry): TranscriptPart[] {
  switch (entry.type) {
    case 'conversation':
      return [];
    case 'prompt':
      // A step is stored under its place in the run and its name, as "2-scan".
      return [{ type: 'step', name: entry.step.replace(/^\d+-/, ''), prompt: entry.text }];
    case 'message':
      return [{ type: 'message', text: entry.text }];
    case 'reply':
      return [...entry.content.flatMap(blockParts), ...errorParts(entry.refusal)];
    case 'broken-reply':
      return errorParts(entry.error);
    case 'result':
      return [
        { type: 'tool-result', id: entry.callId, output: entry.output, isError: entry.isError },
      ];
    case 'outcome':
      return errorParts(entry.outcome.ending && entry.outcome.note);
  }
}

/** Cut between files, so that what is left is still a patch. */
export function patchView(patch: Buffer): { patch: string; truncated: boolean } {
  const truncated = patch.length > MAX_PATCH_BYTES;
  const end = truncated ? patch.lastIndexOf('\ndiff --git ', MAX_PATCH_BYTES) + 1 : patch.length;
  return { patch: patch.toString('utf8', 0, end), truncated };
}

function blockParts(content: object): TranscriptPart[] {
  const block = content as ModelContent;
  if (block.type === 'text') return [{ type: 'text', text: block.text }];
  if (block.type === 'thinking' && block.thinking)
    return [{ type: 'thinking', text: block.thinking }];
  if (block.type !== 'tool_use') return [];
  return [
    { type: 'tool-call', id: block.id, tool: block.name, input: { ...(block.input as object) } },
  ];
}

function errorParts(text: string | undefined): TranscriptPart[] {
  return text ? [{ type: 'error', text }] : [];
}
