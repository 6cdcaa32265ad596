import { ConnectorError } from '@rookery/connectors/errors';
import { briefing, REPAIR, FOLLOW_UP, stepPrompt, SUMMARIZE } from '@rookery/rules';
import { agentMismatch, type AgentStep, type CodingTask, type Conclusion } from '@rookery/schemas';
import { cancellationSignal } from '@temporalio/activity';
import type { CodingAgent } from './agent/agent';
import type { Needs } from './dependencies';
import type { Seat } from './hosting';
import type { Bench } from './workbench';

const OWN_STEPS = {
  repair: { name: 'repair', agent: REPAIR },
  'follow-up': FOLLOW_UP as AgentStep,
  summarize: { name: 'summarize', agent: SUMMARIZE, readOnly: true },
} satisfies Record<string, AgentStep>;

export type AgentStepRef = AgentStep | keyof typeof OWN_STEPS;

export interface WorkingActivities {
  prepareWorkspace(seat: Seat): Promise<void>;
  /** Returns a conclusion only if the task cannot go on. */
  runAgent(seat: Seat, key: string, step: AgentStepRef): Promise<Conclusion | undefined>;
  /** A blueprint's shell step. Returns whether it passed. */
  runCommand(seat: Seat, key: string, name: string, command: string): Promise<boolean>;
}

export function createWorkingActivities({
  policy,
  tasks,
  workbench,
  agentNamed,
  redact,
}: Needs<'policy' | 'tasks' | 'workbench' | 'agentNamed' | 'redact'>): WorkingActivities {
  /** The default sandbox may have changed since the task was accepted. */
  async function agentFor({ repository }: CodingTask): Promise<CodingAgent> {
    const mismatch = agentMismatch(policy, repository);
    if (mismatch) throw new ConnectorError('operator', mismatch);
    return agentNamed(repository.agent);
  }

  async function brief(task: CodingTask, { workspace }: Bench): Promise<string> {
    const guides = await Promise.all(
      ['AGENTS.md', 'CLAUDE.md'].map(async (path) => ({
        path,
        text: (await workspace.readBaseFile(path)) ?? '',
      })),
    );
    const earlier = task.continues ? await tasks.get(task.continues) : undefined;
    return redact(
      briefing(task, {
        files: await workspace.listFiles(),
        guide: guides.find(({ text }) => text),
        earlier,
      }),
    );
  }

  return {
    async prepareWorkspace(seat) {
      const task = await tasks.get(seat.task);
      await agentFor(task); // A missing program is better found before a long set-up.
      const { setUp } = await workbench.open(task, seat.workspace);
      if (setUp && !setUp.passed)
        throw new ConnectorError('permanent', `"${setUp.command}" failed:\n${setUp.output}`);
    },

    async runAgent(seat, key, ref) {
      const step: AgentStep = typeof ref === 'string' ? OWN_STEPS[ref] : ref;
      const task = await tasks.get(seat.task);
      const { bench } = await workbench.open(task, seat.workspace);
      const agent = await agentFor(task);
      const outcome = await agent.work({
        task: task.number,
        key,
        prompt: stepPrompt(task, step),
        model: task.repository.model ?? policy.model,
        readOnly: step.readOnly ?? false,
        briefing: () => brief(task, bench),
        bench,
        signal: cancellationSignal(),
      });
      // The work is done and pushing costs no tokens, so a plain commit message will do.
      if (outcome.ending && ref === 'summarize') return undefined;
      if (outcome.ending)
        return { ending: outcome.ending, note: redact(outcome.note).slice(0, 4000).toWellFormed() };
      await tasks.update(task.number, () =>
        ref === 'summarize'
          ? { summary: outcome.answer }
          : { answer: outcome.answer.slice(0, 4000) },
      );
      return undefined;
    },

    async runCommand(seat, key, name, command) {
      const task = await tasks.get(seat.task);
      const recorded = task.checks.find((run) => run.key === key);
      if (recorded) return recorded.results.every(({ passed }) => passed);

      const { bench } = await workbench.open(task, seat.workspace);
      let result = await bench.run(name, command);
      const { checkpoint, refusal } = await bench.takeCheckpoint();
      if (refusal) result = { ...result, passed: false, output: refusal };
      await tasks.recordCheck(
        task.number,
        { key, stage: 'step', results: [result] },
        { checkpoint },
      );
      return result.passed;
    },
  };
}
