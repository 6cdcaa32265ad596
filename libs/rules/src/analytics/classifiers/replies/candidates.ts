import type { Speaker, Turn } from './history';

/** A possible parent, and where it stands among the turns since. */
export interface Candidate {
  turn: Turn;
  /** 1 for the previous turn. */
  distance: number;
  /** How many turns its speaker has taken since. */
  laterTurns: number;
  /** How many later turns its speaker aimed at the new turn's speaker. */
  laterTurnsToMe: number;
  /** How many turns the new turn's speaker has taken since. */
  myLaterTurns: number;
  /** Whether one of those was aimed at its speaker. */
  answeredSince: boolean;
}

export interface Surroundings {
  candidates: Candidate[];
  /** The speaker's own latest turn. */
  mine: Candidate | undefined;
  /** The latest turn that someone else aimed at the speaker. */
  toMe: Candidate | undefined;
  /** How many people spoke in the nearest turns. */
  crowd: number;
}

const NEAREST = 6;
const PER_RELATION = 3;
const OPEN_QUESTIONS = 2;

export function isAimedAt(turn: Turn, speaker: Speaker): boolean {
  return turn.partner === speaker || turn.named.includes(speaker);
}

/** Scoring the whole window would be slow, and nearly every parent is near or related by a person. */
export function findCandidates(turn: Turn, earlier: readonly Turn[]): Surroundings {
  const me = turn.speaker;
  const found: Surroundings = { candidates: [], mine: undefined, toMe: undefined, crowd: 0 };
  const quota = {
    mine: PER_RELATION,
    toMe: PER_RELATION,
    named: PER_RELATION + 2,
    open: OPEN_QUESTIONS,
  };
  const laterSpeakers: Speaker[] = [];
  const laterSpeakersToMe: Speaker[] = [];
  const myLaterPartners: (Speaker | undefined)[] = [];

  for (let distance = 1; distance <= earlier.length; distance++) {
    const other = earlier[earlier.length - distance] as Turn;
    const { speaker } = other;
    const isMine = speaker === me;
    const isToMe = !isMine && isAimedAt(other, me);
    const isOpen = !other.answers && other.repliesFromOthers === 0 && other.wording.asks;
    const isRelated =
      (isMine && quota.mine-- > 0) ||
      (isToMe && quota.toMe-- > 0) ||
      (turn.named.includes(speaker) && quota.named-- > 0) ||
      (isOpen && distance <= 4 * NEAREST && quota.open-- > 0);

    if (distance <= NEAREST || isRelated) {
      const candidate = {
        turn: other,
        distance,
        laterTurns: count(laterSpeakers, speaker),
        laterTurnsToMe: count(laterSpeakersToMe, speaker),
        myLaterTurns: myLaterPartners.length,
        answeredSince: myLaterPartners.includes(speaker),
      };
      found.candidates.push(candidate);
      if (isMine) found.mine ??= candidate;
      if (isToMe) found.toMe ??= candidate;
      if (distance <= NEAREST && candidate.laterTurns === 0) found.crowd++;
    }
    laterSpeakers.push(speaker);
    if (isToMe) laterSpeakersToMe.push(speaker);
    if (isMine) myLaterPartners.push(other.partner);
  }
  return found;
}

function count(speakers: readonly Speaker[], wanted: Speaker): number {
  let total = 0;
  for (const speaker of speakers) if (speaker === wanted) total++;
  return total;
}
