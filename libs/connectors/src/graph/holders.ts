import type { GraphSettings, Holder } from '@rookery/schemas';
import { GraphApi } from './api';
import { Directory, type DirectoryUser } from './directory';

export function toHolder({ guest, disabled, ...user }: DirectoryUser): Holder {
  return { ...user, member: !guest && !disabled };
}

/**
 * Adds what the directory knows to an address that has been vouched for. If it knows nothing, or
 * cannot be asked, the address stands alone: that can only match less in the policy, never more.
 */
export async function holderOf(bare: Holder, settings: GraphSettings | undefined): Promise<Holder> {
  if (!settings) return bare;
  const directory = new Directory(new GraphApi(settings));
  const [user, another] = await directory.findByAddress(bare.email).catch(() => []);
  return user && !another ? toHolder(user) : bare;
}
