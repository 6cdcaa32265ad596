import type { AgentStep, PlanRun, PlanTask, Requester } from '@rookery/schemas';
import { credit, harmlessLines } from '../coding/commit-message';
import { headAndTail, withoutClosingKeywords } from '../coding/markdown';
import { folderOf, memoryFile, MESSAGE_FILE } from './names';

export const BOOTSTRAP_FILES = ['AGENTS.md', 'CLAUDE.md', 'PROJECT_CONTEXT.md', 'TOOLING.md'];
const LONGEST_TASK = 20_000;
const LONGEST_MESSAGE = 10_000;

export function taskText({ file, id, title, text }: PlanTask, { advice }: PlanRun): string {
  return [
    `${id}: ${title}`,
    `This is the next task of the plan ${file}, where it reads:`,
    headAndTail(text, LONGEST_TASK, () => '[The middle is left out here. Read it in the file.]'),
    ...advice.map((each) => each.text),
  ].join('\n\n');
}

export function implementStep({ file, id }: Pick<PlanTask, 'file' | 'id'>): AgentStep {
  const agent = `Do ${id}, and no other task of the plan. Then:

1. In ${file}, change "- [ ]" to "- [x]" for each criterion of ${id} that you have seen to hold. Write one that cannot be met as "- [ ] BLOCKED: <the criterion> — <why>". Change nothing else in that file.
2. Write the commit message to ${MESSAGE_FILE} at the repository's root, with ${id} in it. Do not commit.
3. If you have learnt something that later tasks need, note it briefly in ${memoryFile(folderOf(file))}, and take out what is no longer true.

Rookery then runs the checks itself. Nothing is ticked or committed unless they pass.`;
  return { name: 'implement', agent };
}

export function finishStep(open: string[]): AgentStep {
  const list = open.map((text) => `- ${text.slice(0, 300).toWellFormed()}`).slice(0, 30);
  const agent = `These criteria are still open. Deleting or rewording one does not close it. Meet each and tick it, or mark it BLOCKED with the reason. Keep ${MESSAGE_FILE} true.`;
  return { name: 'finish', agent: `${agent}\n\n${list.join('\n')}` };
}

/** The agent's own words, without the credits that it may not give. Someone in chat gets one. */
export function commitMessage(
  written: string | undefined,
  { id, title }: Pick<PlanTask, 'id' | 'title'>,
  requester: Requester,
): string {
  const clean = (text: string): string =>
    withoutClosingKeywords(
      harmlessLines(text.slice(0, LONGEST_MESSAGE).toWellFormed())
        .filter((line) => !/^\s*co-authored-by\s*:/i.test(line))
        .join('\n'),
    ).trim();
  const message = clean(written ?? '') || clean(`${id}: ${title}`);
  const names = message.toLowerCase().includes(id.toLowerCase());
  const trailers = [names ? [] : `Task: ${id}`, requester.chat ? credit(requester) : []].flat();
  return `${message}\n\n${trailers.join('\n')}`.trim();
}
