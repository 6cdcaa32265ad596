import { FindingsTally, HistoryTracker, type TeamRules, teamRules } from '@rookery/rules/analytics';
import type {
  AnalyticsPolicy,
  AnalyticsTeam,
  Day,
  HistoryMessage,
  ReadChannel,
} from '@rookery/schemas';
import type { AnalyticsStore, ChannelWriter, Pseudonyms, StoredPost } from '@rookery/store';

const POSTS_AT_ONCE = 1000;

export interface ImportContext {
  store: AnalyticsStore;
  pseudonyms: Pseudonyms;
  retention: AnalyticsPolicy['retention'];
  /** The export's members, if it lists them. */
  members: ReadonlySet<string> | undefined;
  now: number;
}

/** Takes one enabled channel's part of an export through the same tracking, and gate, as live chat. */
export class ChannelImport {
  readonly authors = new Set<string>();
  readonly #rules: TeamRules;
  readonly #tracker: HistoryTracker;
  readonly #tally = new FindingsTally();
  readonly #days = new Set<Day>();
  readonly #posts: StoredPost[] = [];

  constructor(
    readonly channel: ReadChannel,
    team: AnalyticsTeam,
    private readonly scoredDays: ReadonlySet<Day>,
    private readonly context: ImportContext,
  ) {
    this.#rules = teamRules(team);
    this.#tracker = new HistoryTracker(this.#rules, (signal, { thread }) => {
      if (this.#refusal(signal.day)) return;
      this.#days.add(signal.day);
      this.#tally.addSignal(signal, channel.mode === 'detailed' ? thread : null);
    });
  }

  /** Returns why the message does not count, if it does not. It may still answer one that does. */
  async add(message: HistoryMessage): Promise<string | undefined> {
    const { id, author, bot, time, thread } = message;
    const { members, pseudonyms, retention, now } = this.context;
    this.#tracker.add(message);
    const isMember = !bot && members?.has(author) !== false;
    if (isMember) this.authors.add(author);

    const day = this.#rules.calendar.dayOf(time);
    const refusal = this.#refusal(day);
    if (refusal) return refusal;
    if (isMember) this.#tally.addAuthor(day, pseudonyms.today(this.channel, author));
    if (this.channel.mode === 'detailed' && time > now - retention.messages) {
      this.#posts.push({
        ...message,
        author: bot ? null : author,
        thread: thread === id ? undefined : thread,
      });
      if (this.#posts.length >= POSTS_AT_ONCE) await this.#keepPosts();
    }
    return undefined;
  }

  async finish(writer: ChannelWriter, members: number): Promise<void> {
    this.#tracker.finish();
    await writer.keepPosts(this.#posts);
    await writer.clearDays([...this.#days], members);
    await writer.add(this.#tally.findings(), this.context.pseudonyms.keyDay);
  }

  #refusal(day: Day): string | undefined {
    const { calendar } = this.#rules;
    const { now, retention } = this.context;
    if (this.scoredDays.has(day)) return 'its day has been scored already';
    if (day < calendar.dayOf(now - retention.figures)) return 'it is older than retention.figures';
    if (day > calendar.dayOf(now)) return 'it is dated in the future';
    const isLive = this.channel.place && day >= calendar.dayOf(this.channel.since);
    return isLive ? 'its channel was being read live that day' : undefined;
  }

  async #keepPosts(): Promise<void> {
    const posts = this.#posts.splice(0);
    await this.context.store.whileRead(this.channel, (writer) => writer.keepPosts(posts));
  }
}
