import { describeChoice } from '../../libs/rules/src/analytics/classifiers/replies/features';
import { History } from '../../libs/rules/src/analytics/classifiers/replies/history';
import {
  chooseParent,
  HIDDEN_UNITS,
  OUTPUT_OFFSET,
  WEIGHT_COUNT,
  WEIGHT_STEP,
  type Network,
} from '../../libs/rules/src/analytics/classifiers/replies/network';
import { readLogs, scoreLinks, type Log, type LogLine } from './irc-logs';
import { learn, type Example } from './network-descent';
import { asQuietChannel } from './quiet-channel';
import { Random } from './random';
import { printScores } from './scores';
import { writeWeights } from './weights-file';

const EPOCHS = 8;
const FIRST_RATE = 0.007;
const CONTEXT_LINES = 150;

/** Links as the product does, so that examples carry the network's own earlier mistakes. */
function createLinker(network: Network, examples: Example[] = []) {
  const history = new History();
  return {
    link(line: LogLine): string | null {
      if (line.isNotice) return null;
      const turn = history.read(line);
      const choice = describeChoice(turn, history.turns);
      const options = choice.options.map(({ parent, rows }) => ({
        rows,
        correct: line.parents.includes(parent?.id ?? line.id),
      }));
      if (options.some(({ correct }) => correct)) examples.push({ shared: choice.shared, options });
      const parent = chooseParent(network, choice);
      history.append(turn, parent);
      return parent?.id ?? null;
    },
  };
}

function trimContext(log: Log): Log {
  const firstLabelled = log.findIndex(({ parents }) => parents.length > 0);
  return log.slice(Math.max(firstLabelled - CONTEXT_LINES, 0));
}

function formatNetwork(network: Network): string {
  const steps = Array.from(network, (weight) => Math.round(weight / WEIGHT_STEP));
  return Array.from({ length: steps.length / HIDDEN_UNITS }, (_, row) =>
    steps.slice(row * HIDDEN_UNITS, (row + 1) * HIDDEN_UNITS).join(' '),
  ).join('\n');
}

export function main(data: string): void {
  const random = new Random(1);
  const logs = readLogs(data, 'train').map(trimContext);
  const heldOut = logs.filter((_, index) => index % 10 === 0);
  const fitting = logs.filter((log) => !heldOut.includes(log));
  const quietHeldOut = heldOut.map((log) => asQuietChannel(log, random));
  const network = Float32Array.from(
    { length: WEIGHT_COUNT },
    (_, index) => (random.next() - 0.5) * (index < OUTPUT_OFFSET ? 0.1 : 1),
  );

  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    const examples: Example[] = [];
    for (const log of [...fitting, ...fitting.map((log) => asQuietChannel(log, random))]) {
      const linker = createLinker(network, examples);
      for (const line of log) linker.link(line);
    }
    const rate = FIRST_RATE * (1 - epoch / EPOCHS) ** 1.5;
    for (const example of random.shuffled(examples)) learn(network, example, rate, random);
    printScores(
      `Epoch ${epoch + 1}, held-out logs`,
      scoreLinks(heldOut, () => createLinker(network)),
    );
  }
  printScores(
    'The same, made quiet',
    scoreLinks(quietHeldOut, () => createLinker(network)),
  );

  writeWeights(
    {
      name: 'replies',
      constant: 'REPLY_WEIGHTS',
      credit: [
        'Fitted on the corpus of Kummerfeld, Gouravajhala, Peper, Athreya, Gunasekara, Ganhotra, Patel,',
        'Polymenakos and Lasecki, "A Large-Scale Corpus for Conversation Disentanglement" (ACL 2019).',
        'https://github.com/jkkummerfeld/irc-disentanglement',
        'CC BY 4.0: https://creativecommons.org/licenses/by/4.0/',
      ],
    },
    formatNetwork(network),
  );
}
