// Every feature is a choice among a few values, and each value owns one row of the network's
// weights. Any change here, in candidates.ts or in wording.ts needs a new fit.
import { findCandidates, isAimedAt, type Candidate, type Surroundings } from './candidates';
import type { Speaker, Turn } from './history';
import { COMMON_WORDS } from './wording';

/** One decision: the rows that describe the new turn, and those of each thing it may answer. */
export interface Choice {
  shared: number[];
  /** The first option has no parent: it starts a conversation. */
  options: { parent: Turn | undefined; rows: number[] }[];
}

let rowCount = 0;

/** Reserves a row for each value below `size`; greater values share the last. */
function category(size: number): (value: number) => number {
  const first = rowCount;
  rowCount += size;
  return (value) => first + Math.min(value, size - 1);
}

/** Reserves a row for each range that ends at one of `limits`, and one for all beyond. */
function ranges(...limits: number[]): (value: number) => number {
  const row = category(limits.length + 1);
  return (value) => {
    let range = 0;
    while (range < limits.length && value > (limits[range] as number)) range++;
    return row(range);
  };
}

const bits = (a: boolean, b: boolean, c = false, d = false): number =>
  +a + 2 * +b + 4 * +c + 8 * +d;
const minutesBetween = (earlier: Turn | undefined, later: Turn): number =>
  earlier ? Math.round((later.time - earlier.time) / 60_000) : Infinity;

const NEW = {
  opener: category(COMMON_WORDS.length + 1),
  word: category(COMMON_WORDS.length),
  length: ranges(0, 1, 2, 4, 7, 12, 20, 35),
  form: category(8),
  naming: category(8),
  ownTurns: ranges(0, 1, 3, 8),
  sinceMine: ranges(1, 2, 4, 8, 16, 40, 100),
  minutesSinceMine: ranges(0, 1, 3, 8, 30, 240),
  myLastTurn: category(16),
  sinceToMe: ranges(1, 2, 4, 8, 16, 40, 100),
  silence: ranges(0, 1, 3, 15, 60, 240, 1440),
  crowd: category(7),
  start: category(1),
};

const PARENT = {
  opener: category(COMMON_WORDS.length + 1),
  length: ranges(0, 1, 2, 4, 7, 12, 20, 35),
  form: category(16),
  distance: ranges(1, 2, 3, 4, 5, 6, 8, 12, 18, 28, 45),
  minutes: ranges(0, 1, 2, 4, 8, 20, 60, 240, 1440),
  people: category(4 * 4 * 4),
  exchange: category(16),
  thread: category(16),
  laterTurns: category(4 * 3),
  myLaterTurns: category(4 * 2),
  replies: category(3 * 2),
  sharedTopics: category(6),
  sharedShare: ranges(0, 0.15, 0.3, 0.6, 0.9),
};

export const ROW_COUNT = rowCount;

function describeTurn(turn: Turn, { candidates, mine, toMe, crowd }: Surroundings): number[] {
  const { wording } = turn;
  const isAwaited = !!toMe && toMe.myLaterTurns === 0;
  const rows = [
    NEW.opener(wording.opener),
    NEW.length(wording.length),
    NEW.form(bits(wording.asks, wording.isBotCommand, wording.hasLink)),
    NEW.naming(bits(turn.named.length > 0, turn.opensWithName, turn.opensWithVocative)),
    NEW.ownTurns(turn.speaker.turns),
    NEW.sinceMine(mine?.distance ?? Infinity),
    NEW.minutesSinceMine(minutesBetween(mine?.turn, turn)),
    NEW.myLastTurn(
      bits(isAwaited, !!mine?.turn.partner, !!mine?.turn.answers, !!mine?.turn.wording.asks),
    ),
    NEW.sinceToMe(toMe?.distance ?? Infinity),
    NEW.silence(minutesBetween(candidates[0]?.turn, turn)),
    NEW.crowd(crowd),
  ];
  for (const word of wording.common) rows.push(NEW.word(word));
  return rows;
}

/** 0: names nobody; 1: addresses the person; 2: names them in passing; 3: names only others. */
function naming({ named }: Turn, person: Speaker): number {
  if (named.length === 0) return 0;
  if (named[0] === person) return 1;
  return named.includes(person) ? 2 : 3;
}

function describeParent(turn: Turn, candidate: Candidate, { mine, toMe }: Surroundings): number[] {
  const parent = candidate.turn;
  const { wording } = parent;
  const me = turn.speaker;
  const sameAddressee = !!turn.named[0] && turn.named[0] === parent.partner;
  let sharedTopics = 0;
  for (const topic of turn.wording.topics) if (wording.topics.includes(topic)) sharedTopics++;

  return [
    PARENT.opener(wording.opener),
    PARENT.length(wording.length),
    PARENT.form(bits(wording.asks, wording.isBotCommand, wording.hasLink, !parent.answers)),
    PARENT.distance(candidate.distance),
    PARENT.minutes(minutesBetween(parent, turn)),
    PARENT.people(
      16 * bits(parent.speaker === me, sameAddressee) +
        4 * naming(turn, parent.speaker) +
        naming(parent, me),
    ),
    PARENT.exchange(
      bits(
        isAimedAt(parent, me),
        !!parent.partner,
        mine?.turn.partner === parent.speaker,
        candidate === toMe,
      ),
    ),
    PARENT.thread(
      bits(
        parent.conversation === mine?.turn.conversation,
        parent.conversation === toMe?.turn.conversation,
        parent.answers === parent.speaker,
        parent.speaker === me,
      ),
    ),
    PARENT.laterTurns(
      3 * Math.min(candidate.laterTurns, 3) + Math.min(candidate.laterTurnsToMe, 2),
    ),
    PARENT.myLaterTurns(2 * Math.min(candidate.myLaterTurns, 3) + +candidate.answeredSince),
    PARENT.replies(2 * Math.min(parent.repliesFromOthers, 2) + Math.min(parent.followUps, 1)),
    PARENT.sharedTopics(sharedTopics),
    PARENT.sharedShare(sharedTopics / (turn.wording.topics.length || 1)),
  ];
}

export function describeChoice(turn: Turn, earlier: readonly Turn[]): Choice {
  const surroundings = findCandidates(turn, earlier);
  const options: Choice['options'] = [{ parent: undefined, rows: [NEW.start(0)] }];
  for (const candidate of surroundings.candidates) {
    options.push({ parent: candidate.turn, rows: describeParent(turn, candidate, surroundings) });
  }
  return { shared: describeTurn(turn, surroundings), options };
}
