import { briefing } from '@rookery/rules';
import { listIn, passPrompt, preReadOrder } from '@rookery/rules/backlog';
import type { Conclusion, ScanPass } from '@rookery/schemas';
import { cancellationSignal } from '@temporalio/activity';
import type { Seat } from '../coding/hosting';
import type { Needs } from './dependencies';
import { Desk } from './desk';
import { file, type Sources, verify } from './filing';
import { WITHOUT_TOOLS } from './without-tools';

const PRE_READ = { files: 40, each: 8000, all: 60_000 };

export interface ScanningActivities {
  /** One read-only step of the agent, whose findings are then filed. */
  runScanPass(
    seat: Seat,
    key: string,
    pass: ScanPass,
  ): Promise<Conclusion | 'filed' | 'unreadable'>;
}

export function createScanningActivities(
  dependencies: Needs<
    'store' | 'backlog' | 'clock' | 'policy' | 'workbench' | 'agentNamed' | 'redact'
  >,
): ScanningActivities {
  const { store, policy, workbench, agentNamed, redact } = dependencies;
  return {
    async runScanPass(seat, key, pass) {
      const task = await store.tasks.get(seat.task);
      const { repository } = await store.runs.get(task.number);
      const { bench } = await workbench.open(task, seat.workspace);
      const files = await bench.workspace.listFiles();
      const sources: Sources = {
        paths: new Set(files),
        read: async (path) => redact((await bench.workspace.readBaseFile(path)) ?? ''),
      };
      const known = await store.items.list({ repository });
      const agent = await agentNamed(task.repository.agent);
      const outcome = await agent.work({
        task: task.number,
        key,
        prompt: passPrompt(pass, known, pass === 'quick' ? await preRead(sources) : []),
        model: task.repository.model ?? policy.model,
        readOnly: true,
        supervisor: pass === 'quick' ? WITHOUT_TOOLS : undefined,
        briefing: async () => redact(briefing(task, { files })),
        bench,
        signal: cancellationSignal(),
      });
      if (outcome.ending)
        return { ending: outcome.ending, note: redact(outcome.note).slice(0, 4000).toWellFormed() };

      const written = listIn(outcome.answer);
      if (!written) return 'unreadable';
      const found = await verify(written, sources, redact);
      await Desk.use(dependencies, (desk) =>
        file(desk, { task: task.number, pass, written: written.length }, found, sources),
      );
      return 'filed';
    },
  };
}

async function preRead({ paths, read }: Sources): Promise<{ path: string; text: string }[]> {
  const files = [];
  let room = PRE_READ.all;
  for (const path of preReadOrder([...paths]).slice(0, PRE_READ.files)) {
    if (room <= 0) break;
    const whole = await read(path);
    const text = whole.slice(0, Math.min(PRE_READ.each, room)).toWellFormed();
    files.push({
      path,
      text: text.length < whole.length ? `${text}\n[The rest is left out.]` : text,
    });
    room -= text.length;
  }
  return files;
}
