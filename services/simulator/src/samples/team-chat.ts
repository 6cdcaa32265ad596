// A month of made-up chat among made-up people, who work 09:00 to 17:00 UTC from Monday to Friday.

/** Each is named after the insight that it should cause. */
export const PLANTABLE = [
  'open-loops',
  'slow-replies',
  'unresolved-threads',
  'unowned-tasks',
  'undated-tasks',
  'after-hours',
  'uneven-participation',
] as const;
export type PlantedProblem = (typeof PLANTABLE)[number];

export interface TeamChatOptions {
  /** At least three ids. A mention is written as `@id`. */
  people: readonly string[];
  /** The chat fills the 30 whole UTC days before this time. */
  end: number;
  seed: number;
  /** Default: open loops, unowned tasks and after-hours work. Empty for a healthy month. */
  problems?: readonly PlantedProblem[];
}

/** Written out with `JSON.stringify`, it is a line that `rookery analyze` reads. */
export interface MadeUpMessage {
  id: string;
  channel: string;
  author: string;
  time: string;
  text: string;
  mentions: string[];
  /** On a reply, the id of the thread's first message. */
  thread?: string;
}

export const DEFAULT_PROBLEMS: PlantedProblem[] = ['open-loops', 'unowned-tasks', 'after-hours'];
export const TEAM_CHANNELS = ['engineering', 'releases', 'support'];

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;

const SUBJECTS = ['staging deploy', 'billing migration', 'login bug', 'flaky test', 'runbook'];
const QUESTIONS = [
  'Does anyone know where the notes on the % are?',
  'Can anyone tell me what the status of the % is?',
  'Could someone tell me who last worked on the %?',
];
const ANSWERS = ['It is all on the team page.', 'The ticket has the whole story.'];
const THANKS = ['Thanks, that helps.', 'Great, thanks.'];
const REMARKS = [
  'The % looks the same as last week.',
  'The numbers for the % are in the ticket.',
  'There is more to the % than we thought.',
  'Most of the % dates from the spring.',
];

/** Minutes after the thread's start, who speaks, what they say, and whom they mention. */
type Line = [minutes: number, author: string, text: string, mention?: string];

/** In time order. The same options give the same messages. */
export function teamChat(options: TeamChatOptions): MadeUpMessage[] {
  const { people, end, seed, problems = DEFAULT_PROBLEMS } = options;
  if (new Set(people).size < 3) throw new RangeError('A team chat needs at least three people.');
  const writer = new ThreadWriter(people, problems, seededRandom(seed));
  const messages: MadeUpMessage[] = [];

  const post = (channel: string, start: number, lines: Line[]) => {
    const root = `m${messages.length + 1}`;
    for (const [minutes, author, text, mention] of lines) {
      const id = `m${messages.length + 1}`;
      const time = new Date(start + minutes * MINUTE).toISOString();
      const mentions = mention ? [mention] : [];
      messages.push({
        id,
        channel,
        author,
        time,
        text,
        mentions,
        ...(id !== root && { thread: root }),
      });
    }
  };

  const lastMidnight = Math.floor(end / DAY) * DAY;
  for (let day = lastMidnight - 30 * DAY; day < lastMidnight; day += DAY) {
    const weekday = new Date(day).getUTCDay();
    if (weekday === 0 || weekday === 6) continue;
    for (const [index, channel] of TEAM_CHANNELS.entries()) {
      // Threads start far apart, so that none is taken for a reply to the one before.
      const at = (hour: number) => day + (hour * 60 + writer.between(0, 15)) * MINUTE;
      post(channel, at(9), writer.mention());
      post(channel, at(11), writer.task());
      post(channel, at(13), weekday === index + 2 ? writer.debate() : writer.question());
      post(channel, at(15), writer.question());
      if (writer.suffers('after-hours', 0.9)) post(channel, at(21), writer.remarks(5));
    }
  }
  return messages.sort((a, b) => a.time.localeCompare(b.time));
}

class ThreadWriter {
  constructor(
    private readonly people: readonly string[],
    private readonly problems: readonly PlantedProblem[],
    private readonly random: () => number,
  ) {}

  question(): Line[] {
    const [asker, helper] = this.pair();
    const asked: Line = [0, asker, this.phrase(QUESTIONS)];
    if (this.suffers('open-loops', 0.9)) return [asked];
    const wait = this.between(3, 80);
    return [asked, [wait, helper, this.pick(ANSWERS)], [wait + 2, asker, this.pick(THANKS)]];
  }

  mention(): Line[] {
    const [asker, helper] = this.pair();
    const text = this.phrase([`@${helper} do you know where the notes on the % are?`]);
    const wait = this.suffers('slow-replies', 0.9) ? this.between(400, 450) : this.between(3, 50);
    return [
      [0, asker, text, helper],
      [wait, helper, this.pick(ANSWERS)],
    ];
  }

  task(): Line[] {
    const [asker, helper] = this.pair();
    const when = this.suffers('undated-tasks', 0.9) ? '' : ' by Friday';
    const reply = this.suffers('unowned-tasks', 0.8) ? 'That is overdue.' : "I'll take it.";
    return [
      [0, asker, this.phrase([`Can someone please update the ticket for the %${when}?`])],
      [this.between(5, 40), helper, reply],
    ];
  }

  debate(): Line[] {
    const lines = this.remarks(16);
    if (this.suffers('unresolved-threads', 1)) return lines;
    return [...lines, [70, this.speaker(), 'We decided to keep it as it is. This is resolved.']];
  }

  remarks(length: number): Line[] {
    return Array.from({ length }, (_, turn) => [turn * 4, this.speaker(), this.phrase(REMARKS)]);
  }

  suffers(problem: PlantedProblem, chance: number): boolean {
    return this.problems.includes(problem) && this.random() < chance;
  }

  between(low: number, high: number): number {
    return low + Math.floor(this.random() * (high - low + 1));
  }

  private pair(): [string, string] {
    const first = this.speaker();
    return [first, this.speaker(first)];
  }

  private speaker(except?: string): string {
    const loud = this.suffers('uneven-participation', 0.85);
    return this.pick(this.people.slice(0, loud ? 2 : undefined).filter((id) => id !== except));
  }

  private phrase(templates: readonly string[]): string {
    return this.pick(templates).replace('%', this.pick(SUBJECTS));
  }

  private pick(choices: readonly string[]): string {
    return choices[this.between(0, choices.length - 1)] ?? '';
  }
}

/** A linear congruential generator, which is random enough for small talk. */
function seededRandom(seed: number): () => number {
  let state = seed >>> 0;
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}
