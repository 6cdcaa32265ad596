import { type Entra, needsSignIn } from '@rookery/connectors/entra';
import { ConnectorError, isConnectorError } from '@rookery/connectors/errors';
import { LINKED_ACCOUNT_SCOPE, type TeamMembers } from '@rookery/connectors/graph';
import type { LinkedAccount, LinkedAccounts } from '@rookery/store';
import { log } from '@temporalio/activity';

/** Access tokens of linked accounts. They never leave the activity that asked for one. */
export class OwnerTokens {
  constructor(
    private readonly accounts: LinkedAccounts,
    private readonly entra: Entra,
    private readonly members: TeamMembers,
    private readonly linkUrl: string,
  ) {}

  /** Prefers an owner of the team. Any other linked account may still be a Teams administrator. */
  async forTeam(groupId: string): Promise<string> {
    const [linked, owners] = await Promise.all([
      this.accounts.list(),
      this.members.owners(groupId),
    ]);
    const owns = (account: LinkedAccount): number =>
      Number(owners.some(({ directoryId }) => directoryId === account.directoryId));
    for (const account of linked.toSorted((a, b) => owns(b) - owns(a))) {
      const token = await this.#rotate(account);
      if (token) return token;
    }
    const cause = linked.length > 0 ? 'the linked account has been signed out' : 'none is linked';
    throw new ConnectorError(
      'operator',
      `Adding a guest needs a team owner's account, and ${cause}. An admin can link one at ${this.linkUrl}.`,
    );
  }

  /** A refresh token dies after 90 days, so each is exchanged for a new one even when idle. */
  async rotateAll(): Promise<void> {
    for (const account of await this.accounts.list()) await this.#rotate(account);
  }

  async #rotate(account: LinkedAccount): Promise<string | undefined> {
    try {
      const { accessToken, refreshToken } = await this.entra.refresh(
        account.refreshToken,
        LINKED_ACCOUNT_SCOPE,
      );
      await this.accounts.save({ ...account, refreshToken });
      return accessToken;
    } catch (error) {
      if (!isConnectorError(error, 'operator') || !needsSignIn(error.details.code)) throw error;
      log.error('A linked account must be linked again', {
        directoryId: account.directoryId,
        at: this.linkUrl,
      });
      return undefined;
    }
  }
}
