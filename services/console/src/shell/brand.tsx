import type { ReactNode } from 'react';
import mark from './mark.svg';

export function Brand(): ReactNode {
  return (
    <div className="brand">
      <img src={mark} alt="" width={24} height={24} />
      Rookery
    </div>
  );
}
