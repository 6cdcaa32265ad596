/** A date in the team's zone, as `YYYY-MM-DD`. */
export type Day = string;

/** How much working time a question waited for its first answer. */
export type AnswerSignalType =
  'answered_15m' | 'answered_1h' | 'answered_4h' | 'answered_8h' | 'answered_later';

/** Each problem comes with what it is a share of, so that a rate needs nothing but counts. */
export type SignalType =
  | 'message'
  | 'after_hours'
  | 'friction'
  | 'question'
  | AnswerSignalType
  | 'open_loop'
  | 'timely_reply'
  | 'slow_reply'
  | 'long_thread'
  | 'unresolved_thread'
  | 'task'
  | 'task_no_owner'
  | 'task_no_deadline'
  | `theme_${string}`;

export type Severity = 'info' | 'low' | 'medium' | 'high';

/** All that aggregate mode keeps, beside the team and the channel. */
export interface Signal {
  type: SignalType;
  severity: Severity;
  /** From 0 to 1, in tenths: a finer figure would be a fingerprint of the text. */
  confidence: number;
  /** When the outcome became known, so that a day which has been scored never changes. */
  day: Day;
}

/** Signals are stored as counts: the order of single rows would tell which message gave which. */
export interface CountedSignal extends Signal {
  times: number;
}

export type SignalCounts = Partial<Record<SignalType, number>>;

/** Detailed mode only. */
export interface StuckThread {
  type: SignalType;
  day: Day;
  /** The id of the message that began it. */
  thread: string;
}

export interface Participation {
  activeAuthors: number;
  /** 1 when every active author wrote as much as the next; near 0 when one wrote it all. */
  evenness: number;
}

/** What a team did in a day or a longer period. It names nobody. */
export interface Activity extends Participation {
  counts: SignalCounts;
  members: number;
}

export interface DayActivity extends Activity {
  day: Day;
}
