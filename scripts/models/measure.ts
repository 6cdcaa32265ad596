// Runs the shipped classifiers on data that played no part in fitting or tuning them.
import { readFriction, readTraits, ReplyLinker } from '../../libs/rules/src/analytics/classifiers';
import { readLogs, scoreLinks, type LogLine } from './irc-logs';
import {
  readEnronRequests,
  readGithubIncivility,
  readMeetingRequests,
  readToxicReviews,
  type LabelledText,
} from './labelled-text';
import { printScores, scoreVerdicts } from './scores';

function measure(title: string, rows: LabelledText[], classify: (text: string) => boolean): void {
  const positives = rows.filter(({ label }) => label).length;
  const verdicts = rows.map(({ text, label }) => ({ label, predicted: classify(text) }));
  printScores(`${title} (${positives} of ${rows.length})`, scoreVerdicts(verdicts));
}

/** Its score on these logs is known, which checks the reader and the metric. */
function previousMessageLinker(): { link(line: LogLine): string | null } {
  let latest: string | null = null;
  return {
    link({ id, isNotice }) {
      if (isNotice) return null;
      const previous = latest;
      latest = id;
      return previous;
    },
  };
}

export function main(data: string): void {
  const logs = readLogs(data, 'dev');
  printScores(
    'Reply links, IRC dev',
    scoreLinks(logs, () => new ReplyLinker()),
  );
  printScores('Previous-message baseline', scoreLinks(logs, previousMessageLinker));

  const isRequest = (text: string): boolean => readTraits(text).request;
  measure('Requests, Enron', readEnronRequests(data).measuring, isRequest);
  measure('Requests, MRDA', readMeetingRequests(data), isRequest);

  const isFriction = (text: string): boolean => readFriction(text).friction;
  measure('Friction, GitHub', readGithubIncivility(data).measuring, isFriction);
  measure('Friction, ToxiCR', readToxicReviews(data), isFriction);
}
