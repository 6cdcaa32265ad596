import { Inject, Injectable } from '@nestjs/common';
import { Directory, GraphApi } from '@rookery/connectors/graph';
import type { Runtime } from '@rookery/runtime';
import type { Holder } from '@rookery/schemas';
import { RUNTIME } from '../tokens';

const FRESH_MS = 5 * 60_000;

/** Ends the sessions and tokens of someone who has left, even if rookery.yaml still names them. */
@Injectable()
export class Leavers {
  readonly #directory: Directory | undefined;
  readonly #known = new Map<string, { until: number; left: Promise<boolean> }>();

  constructor(@Inject(RUNTIME) { settings }: Runtime) {
    this.#directory = settings.graph && new Directory(new GraphApi(settings.graph));
  }

  async hasLeft({ directoryId }: Holder): Promise<boolean> {
    if (!directoryId || !this.#directory) return false;
    const last = this.#known.get(directoryId);
    if (last && last.until > Date.now()) return last.left;
    const left = this.#directory.getUser(directoryId).then(
      (user) => !user || Boolean(user.disabled),
      // The console is how operators look into an outage of Graph, so its last word stands.
      () => last?.left ?? false,
    );
    this.#known.set(directoryId, { until: Date.now() + FRESH_MS, left });
    return left;
  }
}
