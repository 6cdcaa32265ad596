import type { ReactNode } from 'react';

/** Anyone can choose their name, so the address goes with it. */
export function PersonName({
  name,
  email,
}: {
  name: string | null;
  email: string | null;
}): ReactNode {
  return (
    <div className="person">
      <bdi>{name ?? email}</bdi>
      {name && email !== name && <small>{email}</small>}
    </div>
  );
}
