import { Refusal } from '../core/refusal';
import type { World } from '../core/world';
import { cast } from '../directory/cast';
import { isBot, type Account } from '../directory/directory';
import type { GraphSwitches } from './switches';

export interface Invitation {
  email: string;
  userId: string;
  redirectUrl: string;
  mailSent: boolean;
}

interface Replication {
  since: number;
  lagMs: number;
  refusals: number;
}

const FORBIDDEN = /[\s~!#$%^&*()+=[\]{}\\/;:<>?,|"]|^[.-]|[.-]@/;

/** Invitations, and the time that a new guest takes to reach the rest of Graph. */
export class Guests {
  private readonly data: { invitations: Invitation[]; replication: Record<string, Replication> };

  constructor(
    private readonly world: World,
    private readonly switches: GraphSwitches,
  ) {
    this.data = world.state.section('guests', () => ({ invitations: [], replication: {} }));
  }

  get invitations(): readonly Invitation[] {
    return this.data.invitations;
  }

  /** Inviting someone again keeps their id, and counts as another invitation. */
  invite(details: Omit<Invitation, 'userId'>, name?: string): Account {
    const { email } = details;
    if (FORBIDDEN.test(email) || !/^[^@]+@[^@]+\.[^@]+$/.test(email)) {
      throw new Refusal(400, 'BadRequest', 'The primary SMTP address is not valid.');
    }
    if (email.toLowerCase().endsWith(`@${cast.domain}`)) {
      throw new Refusal(
        400,
        'BadRequest',
        'The address is in a verified domain of this directory.',
      );
    }
    const { directory, clock } = this.world;
    let account = directory.accounts.find(
      (known) => known.guest && known.email.toLowerCase() === email.toLowerCase(),
    );
    if (!account) {
      account = directory.addPerson({ name: name ?? email.replace(/@.*/, ''), email, guest: true });
      const replication = { since: clock.now(), lagMs: this.lagMs, refusals: 0 };
      this.data.replication[account.directoryId] = replication;
    }
    this.data.invitations.push({ ...details, userId: account.directoryId });
    return account;
  }

  wasInvited({ directoryId }: Account): boolean {
    return directoryId in this.data.replication;
  }

  /** Easing a switch frees guests who are waiting; tightening it hides nobody again. */
  isVisible(account: Account): boolean {
    const replication = this.data.replication[account.directoryId];
    if (!replication) return !account.outsider && !isBot(account);
    return this.world.clock.now() - replication.since >= Math.min(replication.lagMs, this.lagMs);
  }

  /** A guest who is still replicating is refused with 404 at first, and with 400 after that. */
  requireAddable(account: Account | undefined): Account {
    if (account && this.isVisible(account)) return account;
    const replication = account && this.data.replication[account.directoryId];
    throw replication && replication.refusals++ > 0
      ? new Refusal(400, 'Request_BadRequest', 'A referenced object does not exist.')
      : new Refusal(404, 'Directory_ObjectNotFound', 'The user was not found.');
  }

  private get lagMs(): number {
    return this.switches.guestsNeverAppear ? Number.MAX_SAFE_INTEGER : this.switches.replicationMs;
  }
}
