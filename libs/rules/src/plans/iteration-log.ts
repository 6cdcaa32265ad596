import type { CodingTask, Iteration, TranscriptEntry } from '@rookery/schemas';
import { fenced } from '../coding/markdown';
import { criteriaOf } from './reports';

export interface ToolUse {
  tool: string;
  /** Its command, path or pattern. */
  subject: string;
  /** Undefined while it runs. */
  result?: { output: string; isError: boolean };
}

type Block = { type?: string; id?: string; name?: string; input?: Record<string, unknown> };

/** The agent's calls, each with what came of it. */
export function toolUses(entries: TranscriptEntry[]): ToolUse[] {
  const uses: ToolUse[] = [];
  const byId = new Map<string | undefined, ToolUse>();
  for (const entry of entries) {
    const answered = entry.type === 'result' && byId.get(entry.callId);
    if (answered) answered.result = entry;
    if (entry.type !== 'reply') continue;
    for (const { type, id, name = '', input = {} } of entry.content as Block[]) {
      if (type !== 'tool_use') continue;
      const subject = input.command ?? input.pattern ?? input.path ?? input.file_path;
      const use = {
        tool: name,
        subject: typeof subject === 'string' ? subject : JSON.stringify(input),
      };
      uses.push(use);
      byId.set(id, use);
    }
  }
  return uses;
}

/** One iteration, as a page of Markdown. */
export function iterationLog(
  iteration: Iteration,
  task: CodingTask,
  entries: TranscriptEntry[],
): string {
  const { id, title, file, commit, notices } = iteration;
  const facts = [
    `Plan: ${file}`,
    `Started: ${new Date(task.createdAt).toISOString()}`,
    `Ending: ${task.state}`,
    `Commit: ${commit ? `${commit.id} ${commit.subject}` : 'none'}`,
    `Every prompt and reply: rookery transcript ${task.number}`,
    ...notices.map((notice) => `Needs a look: ${notice}`),
  ];
  const list = (lines: string[]): string => lines.map((line) => `- ${line}`).join('\n');
  const parts = [
    `# ${id}: ${title}`,
    list(facts),
    task.note && fenced(task.note),
    '## Criteria',
    list(criteriaOf(iteration).map(({ state, text }) => `${state}: ${text}`)),
    '## Tool calls',
    ...toolUses(entries).map(({ tool, subject, result }) =>
      fenced(`${tool}${result?.isError ? ' (failed)' : ''}: ${subject}\n${result?.output ?? ''}`),
    ),
    '## Checks',
    ...task.checks.flatMap(({ key, results }) =>
      results.map(({ name, command, passed, output }) =>
        fenced(`${key}, ${command ?? name}: ${passed ? 'passed' : 'failed'}\n${output}`),
      ),
    ),
    task.answer && `## The agent's last words\n\n${fenced(task.answer)}`,
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
