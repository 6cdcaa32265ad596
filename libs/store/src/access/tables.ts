import type { Holder } from '@rookery/schemas';
import type { Role } from '@rookery/schemas/api';
import type { Generated } from 'kysely';
import type { Json } from '../json-column';

export type CredentialKind = 'link' | 'session' | 'token';

export interface CredentialsTable {
  id: Generated<number>;
  kind: CredentialKind;
  hash: Buffer;
  holder: Json<Holder>;
  name: string | null;
  role: Role | null;
  created_at: Generated<Date>;
  expires_at: Date;
  last_used_at: Date | null;
}
