import { isCommon, readWording, scanWords, type Word, type Wording } from './wording';

export interface LinkableMessage {
  id: string;
  /** Also matched against the text, for sources where it is the name that others type. */
  author: string;
  authorName?: string;
  /** Author ids. */
  mentions?: string[];
  /** Milliseconds since the epoch. */
  time: number;
  text: string;
  /** An explicit thread or reply, which wins over inference. */
  threadRoot?: string;
}

export interface Speaker {
  author: string;
  /** Hashes of the words that others may call them by. */
  names: number[];
  /** How many of the remembered turns are theirs. */
  turns: number;
}

/** What is remembered of a message. It holds no text, and no turn that could outlive the window. */
export interface Turn {
  id: string;
  time: number;
  speaker: Speaker;
  /** The people it names; the first is taken as its addressee. */
  named: Speaker[];
  opensWithName: boolean;
  /** Opens like "ann:", whether or not Ann is known. */
  opensWithVocative: boolean;
  wording: Wording;
  inThread: boolean;
  /** The id of the turn that began its conversation. */
  conversation: string;
  /** The author of its parent. */
  answers: Speaker | undefined;
  /** The other person in its exchange, carried through the speaker's own follow-ups. */
  partner: Speaker | undefined;
  repliesFromOthers: number;
  followUps: number;
}

const MAX_TURNS = 100;
const MAX_AGE_MS = 7 * 24 * 3_600_000;
const MAX_NAMED = 4;

/** A sliding window over one channel, and the people who speak in it. */
export class History {
  /** Oldest first. */
  readonly turns: Turn[] = [];
  private readonly speakers = new Map<string, Speaker>();
  private readonly speakerOfName = new Map<number, Speaker>();

  /** Moves the window up to the message and reads it. Pass the result to `append` next. */
  read(message: LinkableMessage): Turn {
    this.forgetOldTurns(message.time);
    const speaker = this.speakers.get(message.author) ?? this.introduce(message);
    const named: Speaker[] = [];
    const name = (other: Speaker | undefined): void => {
      if (!other || other === speaker || named.length === MAX_NAMED) return;
      if (!named.includes(other)) named.push(other);
    };
    for (const author of message.mentions ?? []) name(this.speakers.get(author));
    let opensWithName = named.length > 0;

    const words = scanWords(message.text);
    const otherWords = words.filter((word, position) => {
      const other = this.findByName(word, position);
      name(other);
      if (other && position === 0) opensWithName = true;
      return !other;
    });
    return {
      id: message.id,
      time: message.time,
      speaker,
      named,
      opensWithName,
      opensWithVocative: opensWithName || (!!words[0]?.vocative && !isCommon(words[0])),
      wording: readWording(message.text, otherWords),
      inThread: message.threadRoot !== undefined && message.threadRoot !== message.id,
      conversation: message.id,
      answers: undefined,
      partner: named[0],
      repliesFromOthers: 0,
      followUps: 0,
    };
  }

  append(turn: Turn, parent: Turn | undefined): void {
    if (parent) {
      const isFollowUp = parent.speaker === turn.speaker;
      turn.conversation = parent.conversation;
      turn.answers = parent.speaker;
      turn.partner ??= isFollowUp ? parent.partner : parent.speaker;
      if (isFollowUp) parent.followUps++;
      else parent.repliesFromOthers++;
    }
    turn.speaker.turns++;
    this.turns.push(turn);
  }

  private findByName(word: Word, position: number): Speaker | undefined {
    const speaker =
      this.speakerOfName.get(word.hash) ??
      // A misspelt or shortened name is trusted only where a name is expected.
      (position === 0 && word.vocative ? this.speakerOfName.get(~word.stem) : undefined);
    // Someone may be called Will.
    return speaker && (!isCommon(word) || (word.vocative && position === 0)) ? speaker : undefined;
  }

  private introduce({ author, authorName = '' }: LinkableMessage): Speaker {
    const names = [author, authorName].flatMap((fullName) => {
      const [whole] = scanWords(fullName);
      const [firstPart] = scanWords(fullName.replace(/[._|@-]/g, ' '));
      if (!whole || !firstPart) return [];
      return [whole.hash, ~whole.stem, ...(firstPart.length > 2 ? [firstPart.hash] : [])];
    });
    const speaker = { author, names, turns: 0 };
    this.speakers.set(author, speaker);
    for (const name of names) this.speakerOfName.set(name, speaker);
    return speaker;
  }

  private forgetOldTurns(now: number): void {
    for (let oldest = this.turns[0]; oldest; oldest = this.turns[0]) {
      if (this.turns.length < MAX_TURNS && now - oldest.time <= MAX_AGE_MS) return;
      this.turns.shift();
      if (--oldest.speaker.turns === 0) this.forgetSpeaker(oldest.speaker);
    }
  }

  private forgetSpeaker(speaker: Speaker): void {
    this.speakers.delete(speaker.author);
    for (const name of speaker.names) {
      if (this.speakerOfName.get(name) === speaker) this.speakerOfName.delete(name);
    }
  }
}
