import type { Actor, Identity } from '@rookery/schemas';

type Account = Identity & Partial<Pick<Actor, 'platform' | 'id' | 'name' | 'guest'>>;

export function addressesOf({ email, aliases = [] }: Identity): string[] {
  return email ? [email, ...aliases] : aliases;
}

/** `unknown` when the two have nothing that can be compared, or may be one person with two addresses. */
export function comparePeople(a: Account, b: Account): 'same' | 'different' | 'unknown' {
  const byId = [
    a.platform && a.platform === b.platform ? a.id === b.id : undefined,
    a.directoryId && b.directoryId ? a.directoryId === b.directoryId : undefined,
  ];
  if (byId.includes(true) || isListed(a, addressesOf(b))) return 'same';
  if (byId.includes(false)) return 'different';
  return a.email && b.email && !lookAlike(a, b) ? 'different' : 'unknown';
}

/** A chat profile may hold an address that the directory has never heard of. */
function lookAlike(a: Account, b: Account): boolean {
  const handles = ({ name, email }: Account) => [name?.toLowerCase(), email?.replace(/@.*/, '')];
  return !a.guest && !b.guest && handles(a).some((handle) => handle && handles(b).includes(handle));
}

export function isListed(person: Identity, addresses: string[]): boolean {
  return addressesOf(person).some((address) => addresses.includes(address));
}

/** The same on every platform, for anyone whom the directory knows. */
export function personKey({ directoryId, platform, id }: Actor): string {
  return directoryId ?? `${platform}:${id}`;
}
