import { toProse, toSentences, toWords } from '../../libs/rules/src/analytics/classifiers/prose';
import { requestFeatures, requestOdds } from '../../libs/rules/src/analytics/classifiers/request';
import { readEnronRequests } from './labelled-text';
import { formatLinearModel, tuneAndFit } from './logistic-regression';
import { writeWeights } from './weights-file';

export function main(data: string): void {
  const model = tuneAndFit(readEnronRequests(data).fitting, {
    // A row has one label, so it is learned as one sentence even if the product would split it.
    features(text) {
      const sentence = toProse(text).toLowerCase().trim();
      return requestFeatures({ text: sentence, words: toWords(sentence) });
    },
    odds: (text, model) =>
      Math.max(...toSentences(toProse(text)).map((sentence) => requestOdds(sentence, model))),
    minGroups: 3,
    penalties: [0.1, 0.2, 0.4],
    // Leaves room under 15% for the chance differences of another sample.
    maxFalsePositiveRate: 12.5,
  });
  writeWeights(
    {
      name: 'requests',
      constant: 'REQUEST_WEIGHTS',
      credit: [
        'Fitted on the Email Intent Data Set, copyright 2014 Parakweet Labs, Inc.',
        'https://github.com/ParakweetLabs/EmailIntentDataSet',
        'Apache License 2.0: https://www.apache.org/licenses/LICENSE-2.0',
      ],
    },
    formatLinearModel(model),
  );
}
