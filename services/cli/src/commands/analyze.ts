import { openExport, type ChatExport } from '@rookery/connectors/exports';
import { factsOf, printable, renderHtml, renderText } from '@rookery/rules/analytics';
import { InputError, messageOf } from '@rookery/runtime/errors';
import { analyticsTeamSchema, type AnalyticsTeamSettings } from '@rookery/schemas';
import { writeFile } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { analyzeExport, type Analysis } from '../analyze/analysis';
import { printJson } from '../analyze/print-json';
import { ProgressBar } from '../analyze/progress-bar';
import { exportReport } from '../analyze/report';

interface Options {
  mode: 'aggregate' | 'detailed';
  messages?: boolean;
  json?: boolean;
  html?: string;
  timezone?: string;
  friction?: boolean;
}

export async function analyze(path: string, options: Options): Promise<void> {
  if (options.html && resolve(options.html) === resolve(path)) {
    throw new InputError('--html names the export itself. Choose another file.');
  }
  // With memory to spare, V8 lets garbage grow to several times the data that is in use.
  setFlagsFromString('--heap-growing-percent=30');
  const settings = settingsOf(options);
  const bar = new ProgressBar(process.stderr);
  const chat = await openExport(path, {
    timezone: settings.timezone,
    onProgress: (fraction) => bar.show(fraction),
  });
  const team = basename(resolve(path));
  const analysis = await analyzeExport(chat, { ...options, team, settings }).finally(() => {
    bar.clear();
    chat.close();
  });
  for (const problem of chat.problems) console.error(printable(`Skipped ${problem}`));

  const report = exportReport(analysis, chat, settings);
  if (options.html) await save(options.html, renderHtml(report));
  if (options.json) {
    // Without --json, the report itself carries the notes.
    for (const note of chat.notes) console.error(note);
    const { threads, messages } = analysis;
    return printJson(summary(analysis, chat, settings, options), { threads, messages });
  }
  console.log(renderText(report));
  if (analysis.messages) printMessages(analysis.messages);
}

function settingsOf({ timezone, friction }: Options): AnalyticsTeamSettings {
  const { data, error } = analyticsTeamSchema.safeParse({ timezone, friction });
  if (error) throw new InputError(`--timezone ${timezone}: ${error.issues[0]?.message}.`);
  return data;
}

async function save(path: string, html: string): Promise<void> {
  try {
    await writeFile(path, html);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${messageOf(error)}`);
  }
}

function summary(
  { assessment }: Analysis,
  { format, counts, skippedByReason, problems, notes }: ChatExport,
  { timezone }: AnalyticsTeamSettings,
  { mode }: Options,
): object {
  const input = { format, counts, skippedByReason, problems, notes: [...notes] };
  return { ...input, mode, timezone, ...assessment, facts: factsOf(assessment) };
}

function printMessages(messages: NonNullable<Analysis['messages']>): void {
  console.log('\nMESSAGES');
  for (const { id, replyTo, request, friction } of messages) {
    const traits = [
      replyTo && `replies to ${replyTo}`,
      request && 'request',
      friction && 'friction',
    ];
    console.log(printable(`  ${id}  ${traits.filter(Boolean).join(', ')}`.trimEnd()));
  }
}
