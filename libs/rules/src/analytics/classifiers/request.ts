import { lazy } from './lazy';
import { logOdds, parseLinearModel, type LinearModel, type TextFeatures } from './linear-model';
import { wordList, type Sentence } from './prose';
import { findRequestCues, type RequestCues } from './request-cues';
import { REQUEST_WEIGHTS } from './weights/requests';

const shippedModel = lazy(() => parseLinearModel(REQUEST_WEIGHTS));

/** How far from the threshold, in log-odds, a rule puts a sentence when it overrules the model. */
const RULE_MARGIN = 1;
const FRAGMENT_WORDS = 8;

// Words of one kind share a weight, so that the rare ones gain from the common.
const KINDS = {
  '#self': "i me my i'd",
  '#reader': "you your you're you'd",
  '#meeting': 'discuss meet talk chat call join attend together schedule lunch dinner meeting',
  '#when': `monday tuesday wednesday thursday friday tomorrow tonight morning afternoon asap
    convenience`,
  '#handing over': 'send forward review confirm advise provide give check print sign prepare',
  '#modal': 'can could would should shall need needs',
  '#past': 'was were had did been said sent received discussed met called',
  '#advertising': `free save sale offer offers deals shop win online app apps new account newsletter
    subscription subscribe customers products`,
};
const kindOfWord = new Map(
  Object.entries(KINDS).flatMap(([kind, list]) => wordList(list).map((word) => [word, kind])),
);

export function requestFeatures(
  sentence: Sentence,
  found: RequestCues = findRequestCues(sentence),
): TextFeatures {
  const { words } = sentence;
  const cues = [`#opens ${words[0]}`];
  if (found.question) cues.push('#question');
  if (found.asksForAction) cues.push('#asks for action');
  if (found.imperative) cues.push('#imperative');
  if (found.tells) cues.push('#tells');
  if (found.proposes) cues.push('#proposes');
  if (found.boilerplate) cues.push('#boilerplate');

  const terms = new Set<string>();
  let previous = '^';
  for (const word of words) {
    terms.add(word).add(`${previous} ${word}`);
    const kind = kindOfWord.get(word);
    if (kind && !cues.includes(kind)) cues.push(kind);
    previous = word;
  }
  return { cues, terms };
}

/**
 * Above zero for a request. The model learned from mail, where a promise to meet counts as a
 * request, an advertiser's question does not, and "review done" never occurs. So the plain cases of
 * chat are settled by rule, and the model judges the rest.
 */
export function requestOdds(sentence: Sentence, model: LinearModel = shippedModel()): number {
  const cues = findRequestCues(sentence);
  const odds = logOdds(model, requestFeatures(sentence, cues));
  if (cues.question || (cues.asksForAction && !cues.boilerplate))
    return Math.max(odds, RULE_MARGIN);
  if (cues.asksForAction || cues.imperative || cues.proposes) return odds;

  const { words } = sentence;
  const isFragment = words.length <= FRAGMENT_WORDS;
  const addressesReader = words.includes('you') || words.includes('your');
  const onlyTells = addressesReader ? cues.tells && isFragment : cues.tells || isFragment;
  return onlyTells ? Math.min(odds, -RULE_MARGIN) : odds;
}
