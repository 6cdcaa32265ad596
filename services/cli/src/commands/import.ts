import { openExport } from '@rookery/connectors/exports';
import { count, printable } from '@rookery/rules/analytics';
import { InputError } from '@rookery/runtime';
import { ProgressBar } from '../analyze/progress-bar';
import { loadExport } from '../import/load-export';
import { withAnalytics } from './analytics';

const MAX_NAMED = 20;

export function importExport(
  path: string,
  options: { dataDir?: string; json?: boolean },
): Promise<void> {
  return withAnalytics(options, async (store, { analytics, timezone }) => {
    if (!analytics) throw new InputError('The policy has no analytics section.');
    const bar = new ProgressBar(process.stderr);
    const chat = await openExport(path, { timezone, onProgress: (fraction) => bar.show(fraction) });
    const { imported, refusedByReason, channelsNotEnabled } = await loadExport(
      chat,
      store,
      analytics,
    ).finally(() => {
      bar.clear();
      chat.close();
    });
    for (const problem of chat.problems) console.error(printable(`Skipped ${problem}`));
    for (const note of chat.notes) console.error(note);

    const notEnabled = printable(channelsNotEnabled.slice(0, MAX_NAMED).join(', '));
    if (refusedByReason['its channel is not enabled'] === chat.counts.read) {
      throw new InputError(
        `None of its channels is enabled: ${notEnabled}. See "rookery analytics enable --help".`,
      );
    }
    const { format, skippedByReason } = chat;
    const counts = { ...chat.counts, imported, refused: chat.counts.read - imported };
    const result = { format, counts, skippedByReason, refusedByReason, channelsNotEnabled };
    if (options.json) return console.log(JSON.stringify(result, null, 2));

    console.log(`Imported ${count(imported)} of ${count(counts.read, 'message')}.`);
    for (const [why, number] of Object.entries({ ...skippedByReason, ...refusedByReason })) {
      console.log(`Left out ${count(number)}: ${why}.`);
    }
    if (notEnabled) console.log(`Not enabled: ${notEnabled}.`);
    if (imported > 0) console.log('Their days are scored within the hour.');
  });
}
