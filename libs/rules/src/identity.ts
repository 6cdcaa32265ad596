import type { Actor, Identity } from '@rookery/schemas';

type Account = Identity & Partial<Pick<Actor, 'platform' | 'id'>>;

export function addressesOf({ email, aliases = [] }: Identity): string[] {
  return email ? [email, ...aliases] : aliases;
}

/** `unknown` when the two have nothing that can be compared. */
export function comparePeople(a: Account, b: Account): 'same' | 'different' | 'unknown' {
  const evidence = [
    a.platform && a.platform === b.platform ? a.id === b.id : undefined,
    a.directoryId && b.directoryId ? a.directoryId === b.directoryId : undefined,
    a.email && b.email
      ? addressesOf(a).some((address) => addressesOf(b).includes(address))
      : undefined,
  ];
  if (evidence.includes(true)) return 'same';
  return evidence.includes(false) ? 'different' : 'unknown';
}

export function isListed(person: Identity, addresses: string[]): boolean {
  return addressesOf(person).some((address) => addresses.includes(address));
}

/** The same on every platform, for anyone whom the directory knows. */
export function personKey({ directoryId, platform, id }: Actor): string {
  return directoryId ?? `${platform}:${id}`;
}
