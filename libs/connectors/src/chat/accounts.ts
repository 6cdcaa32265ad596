import type { Account, Actor, Sender } from '@rookery/schemas';

/** Who is who, on a platform that gives no address. Only those whom the policy lists are known. */
export class Accounts {
  constructor(
    private readonly platform: 'discord' | 'telegram',
    private readonly listed: Account[],
  ) {}

  all(): Actor[] {
    return this.listed.flatMap((account) => this.#actorOf(account) ?? []);
  }

  bySender({ id, name }: Sender): Actor | undefined {
    const account = this.listed.find((each) => each[this.platform] === id);
    return account && this.#actorOf(account, name);
  }

  byEmail(email: string): Actor | undefined {
    const account = this.listed.find((each) => each.email === email.toLowerCase());
    return account && this.#actorOf(account);
  }

  #actorOf(account: Account, chatName?: string): Actor | undefined {
    const { platform } = this;
    const { [platform]: id, email, name = chatName || email } = account;
    return id === undefined ? undefined : { platform, id, name, email };
  }
}
