import {
  termValue,
  toConfidence,
  type LinearModel,
  type TextFeatures,
} from '../../libs/rules/src/analytics/classifiers/linear-model';
import { FOLDS, foldOf, type LabelledText } from './labelled-text';
import { Random } from './random';
import { printScores, scoreVerdicts, type Scores } from './scores';

export interface Recipe {
  features(text: string): TextFeatures;
  /** The product's own decision, so that the threshold is chosen with its rules in place. */
  odds(text: string, model: LinearModel): number;
  /** A feature seen in fewer groups is dropped, and most names go with it. */
  minGroups: number;
  /** Fitted on in every fold, and never scored. */
  extraRows?: LabelledText[];
  /** L2 penalties to choose from. */
  penalties: number[];
  /** In percent, on the held-out folds. */
  maxFalsePositiveRate: number;
}

const EPOCHS = 30;
const LEARNING_RATE = 0.3;
/** Cues are five or more times the size of terms, and would otherwise escape the penalty. */
const CUE_PENALTY_FACTOR = 4;

function fit(rows: LabelledText[], recipe: Recipe, penalty: number): LinearModel {
  const groups = new Map<string, Set<string>>();
  const read = [...rows, ...(recipe.extraRows ?? [])].map((row) => ({
    ...row,
    features: recipe.features(row.text),
  }));
  for (const { features, group } of read) {
    for (const name of [...features.cues, ...features.terms]) {
      groups.set(name, (groups.get(name) ?? new Set<string>()).add(group));
    }
  }
  const parameters = new Map(
    [...groups]
      .filter(([, seenIn]) => seenIn.size >= recipe.minGroups)
      .map(([name]) => [name, { weight: 0, squares: 1e-2, uses: 0 }]),
  );
  const bias = { weight: 0, squares: 1e-2, uses: Infinity };

  const examples = read.map(({ features, label }) => {
    const inputs = [{ parameter: bias, value: 1, penalty }];
    const add = (name: string, value: number, penalty: number): void => {
      const parameter = parameters.get(name);
      if (!parameter) return;
      parameter.uses++;
      inputs.push({ parameter, value, penalty });
    };
    for (const cue of features.cues) add(cue, 1, penalty * CUE_PENALTY_FACTOR);
    for (const term of features.terms) add(term, termValue(features), penalty);
    return { inputs, label };
  });

  // AdaGrad. Each weight's penalty is spread over the examples that use it.
  const random = new Random(1);
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    for (const { inputs, label } of random.shuffled(examples)) {
      const odds = inputs.reduce((sum, { parameter, value }) => sum + parameter.weight * value, 0);
      const error = toConfidence(odds) - Number(label);
      for (const { parameter, value, penalty } of inputs) {
        const gradient = error * value + (penalty * parameter.weight) / parameter.uses;
        parameter.squares += gradient ** 2;
        parameter.weight -= (LEARNING_RATE * gradient) / Math.sqrt(parameter.squares);
      }
    }
  }
  const weights = new Map([...parameters].map(([name, { weight }]) => [name, weight]));
  return { bias: bias.weight, weights };
}

function moveThreshold(model: LinearModel, threshold: number): LinearModel {
  return { ...model, bias: model.bias - threshold };
}

/** Chooses the penalty and the threshold by cross-validation, then fits on all the rows. */
export function tuneAndFit(rows: LabelledText[], recipe: Recipe): LinearModel {
  const folds = Array.from({ length: FOLDS }, (_, fold) => ({
    fitting: rows.filter((row) => foldOf(row) !== fold),
    heldOut: rows.filter((row) => foldOf(row) === fold),
  }));
  let best: { penalty: number; threshold: number; scores: Scores } | undefined;

  for (const penalty of recipe.penalties) {
    const fitted = folds.map((fold) => ({ ...fold, model: fit(fold.fitting, recipe, penalty) }));
    for (let tenths = -12; tenths <= 12; tenths++) {
      const threshold = tenths / 10;
      const scores = scoreVerdicts(
        fitted.flatMap(({ model, heldOut }) =>
          heldOut.map(({ text, label }) => ({
            label,
            predicted: recipe.odds(text, moveThreshold(model, threshold)) >= 0,
          })),
        ),
      );
      if (scores.falsePositiveRate > recipe.maxFalsePositiveRate) continue;
      if (scores.f1 > (best?.scores.f1 ?? 0)) best = { penalty, threshold, scores };
    }
  }
  if (!best) throw new Error('No threshold keeps the false-positive rate within its limit.');

  printScores(
    `Cross-validated (penalty ${best.penalty}, threshold ${best.threshold})`,
    best.scores,
  );
  return moveThreshold(fit(rows, recipe, best.penalty), best.threshold);
}

/** Strongest first, so that a reader sees what the model goes by. */
export function formatLinearModel({ bias, weights }: LinearModel): string {
  const rows = [...weights]
    .filter(([, weight]) => Math.abs(weight) >= 0.02)
    .sort(([, a], [, b]) => b - a)
    .map(([name, weight]) => `${weight.toFixed(2)} ${name}`);
  return [bias.toFixed(2), ...rows].join('\n');
}
