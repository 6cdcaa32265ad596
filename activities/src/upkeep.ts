import type { AuditLog, Credentials, EffectsLedger, Inbox } from '@rookery/store';
import type { OwnerTokens } from './membership';

/** Far longer than any platform keeps redelivering an event. */
const KEEP_KEYS_MS = 30 * 86_400_000;

export interface UpkeepActivities {
  rotateLinkedTokens(): Promise<void>;
  pruneOldKeys(): Promise<void>;
}

export function createUpkeepActivities(dependencies: {
  inbox: Inbox;
  audit: AuditLog;
  credentials: Credentials;
  ledger: EffectsLedger;
  ownerTokens?: OwnerTokens;
}): UpkeepActivities {
  const { inbox, audit, credentials, ledger, ownerTokens } = dependencies;
  return {
    rotateLinkedTokens: async () => ownerTokens?.rotateAll(),
    async pruneOldKeys() {
      await inbox.prune(KEEP_KEYS_MS);
      await ledger.prune(KEEP_KEYS_MS);
      await audit.prune();
      await credentials.prune();
    },
  };
}
