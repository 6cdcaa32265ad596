import {
  frictionFeatures,
  frictionOdds,
  hasHostileWord,
} from '../../libs/rules/src/analytics/classifiers/friction';
import { readLogs } from './irc-logs';
import { readGithubIncivility, type LabelledText } from './labelled-text';
import { formatLinearModel, tuneAndFit } from './logistic-regression';
import { writeWeights } from './weights-file';

/** Nobody labelled these: they are presumed civil, to show the model what everyday chat is like. */
function sampleEverydayChat(data: string): LabelledText[] {
  return readLogs(data, 'train')
    .flat()
    .filter(({ isNotice, parents }) => !isNotice && parents.length > 0)
    .filter(({ text }, index) => index % 100 === 0 && !hasHostileWord(frictionFeatures(text)))
    .map(({ text, author }) => ({ text, label: false, group: author }));
}

export function main(data: string): void {
  const model = tuneAndFit(readGithubIncivility(data).fitting, {
    features: frictionFeatures,
    odds: (text, model) => frictionOdds(frictionFeatures(text), model),
    extraRows: sampleEverydayChat(data),
    minGroups: 4,
    penalties: [0.5, 1, 2],
    maxFalsePositiveRate: 18,
  });
  writeWeights(
    {
      name: 'friction',
      constant: 'FRICTION_WEIGHTS',
      credit: [
        'Fitted on the incivility data set of Ehsani, Imran, Zita, Damevski and Chatterjee (MSR 2024).',
        'https://github.com/vcu-swim-lab/incivility-dataset',
        'MIT License, copyright 2023 VCU Software Improvement Lab.',
        'Also on chat from the corpus of Kummerfeld and others (ACL 2019), under CC BY 4.0.',
        'https://github.com/jkkummerfeld/irc-disentanglement',
      ],
    },
    formatLinearModel(model),
  );
}
