import { coverageOf, type JourneyRecord, verdictText } from '@rookery/rules/journeys';
import { randomInt } from 'node:crypto';
import { interruption } from '../interruption';
import { complain, holdExit } from '../journey/exit';
import { type Flags, loadJourney } from '../journey/load-journey';
import { runJourney } from '../journey/run-journey';
import { prepareFolder, writeReports } from '../journey/write-reports';
import { harmless, printJson, withoutStdout } from '../remote/terminal';

type Options = Flags & { out: string; headed?: boolean; json?: boolean };

export async function journeyRun(file: string, options: Options): Promise<void> {
  const exit = holdExit();
  await exit(await run(file, options).catch(complain));
}

async function run(file: string, { out, headed, json, ...flags }: Options): Promise<number> {
  const log = (line: string): void => console.log(harmless(line));

  async function walkAndTell(): Promise<{ record: JourneyRecord; files: string[] }> {
    const journey = await loadJourney(file, flags, randomInt(1_000_000));
    for (const warning of journey.warnings) console.error(harmless(`Warning: ${warning}`));
    await prepareFolder(out);
    let interrupted = false;
    void interruption().then(() => (interrupted = true));

    log(`${journey.name} (${journey.strategy}, seed ${journey.seed})\n`);
    const record = await runJourney(journey, {
      out,
      headed,
      log,
      isInterrupted: () => interrupted,
    });
    const files = await writeReports(out, record);
    log(`\n${verdictText(record)}\n\n${files.join('\n')}`);
    return { record, files };
  }

  const { record, files } = await (json ? withoutStdout(walkAndTell) : walkAndTell());
  if (json) printJson({ ...jsonOf(record), files });
  return record.failures.length === 0 ? 0 : 1;
}

function jsonOf(record: JourneyRecord): object {
  const { name, strategy, seed, stop, failures, repeat } = record;
  return {
    ...{ ok: failures.length === 0, name, strategy, seed, stop, failures, repeat },
    steps: record.steps.map(({ number, lap, actor, transition, failure }) => ({
      ...{ number, lap, actor },
      ...transition,
      ok: !failure,
    })),
    coverage: coverageOf(record).map(({ model, rows, taken }) => ({
      model: model.name,
      transitions: rows.length,
      taken,
      notTaken: rows.flatMap(({ transition, whyNot }) =>
        whyNot ? { ...transition, why: whyNot } : [],
      ),
    })),
  };
}
