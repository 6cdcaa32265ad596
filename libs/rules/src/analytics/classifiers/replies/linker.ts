import { lazy } from '../lazy';
import { REPLY_WEIGHTS } from '../weights/replies';
import { describeChoice } from './features';
import { History, type LinkableMessage, type Turn } from './history';
import { chooseParent, parseNetwork } from './network';

const shippedNetwork = lazy(() => parseNetwork(REPLY_WEIGHTS));

/** Joins, leaves and renames, as Slack and IRC logs word them. */
const NOTICE = /^=== |^\S+ (?:\S+ +)?(?:has (?:joined|left) (?:the channel$|#)|is now known as )/;

/** In log-odds, for a channel where every message is in a thread. */
const THREADED_MARGIN = 4;

/**
 * Infers which earlier message each one answers. Keep one for each channel and feed it in time
 * order. It remembers the last 100 messages or 7 days, whichever is less, and none of their text.
 */
export class ReplyLinker {
  private readonly history = new History();

  /** The id that the message answers or continues, which may be its own author's; else null. */
  link(message: LinkableMessage): string | null {
    const { threadRoot, text } = message;
    if (threadRoot === undefined && NOTICE.test(text.slice(0, 200))) return null;

    const turn = this.history.read(message);
    if (threadRoot === undefined) {
      const parent = this.inferParent(turn);
      this.history.append(turn, parent);
      return parent?.id ?? null;
    }
    const root = this.history.turns.findLast(({ id }) => id === threadRoot);
    this.history.append(turn, root);
    return turn.inThread ? threadRoot : null;
  }

  private inferParent(turn: Turn): Turn | undefined {
    const { turns } = this.history;
    // The more people answer in threads, the likelier it is that a message outside one is new.
    let threaded = 0;
    for (const { inThread } of turns) if (inThread) threaded++;
    const margin = (THREADED_MARGIN * threaded) / (turns.length || 1);
    const parent = chooseParent(shippedNetwork(), describeChoice(turn, turns), margin);
    // A message that is delivered twice does not answer itself.
    return parent?.id === turn.id ? undefined : parent;
  }
}
