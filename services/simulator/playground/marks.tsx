import type { ReactNode } from 'react';
import { cast } from '../src/directory/cast';

export function RookMark(): ReactNode {
  return (
    <svg viewBox="0 0 32 32" aria-hidden="true">
      <path
        d="M6 32c0-6 .5-11 1.5-15.5C8.6 11 12 8 16 8c2.6 0 4.4 1 5.7 2.7l.3 6.8c-1 3.5 1.5 8 2 14.5z"
        fill="#fff"
      />
      <path d="M21.7 10.7c3.3.6 6.2 2.5 7.8 5.6L22 17.5c-1.3-2-1.4-4.5-.3-6.8z" fill="#f5b942" />
      <circle cx="17" cy="13.2" r="1.4" fill="#1b1f33" />
    </svg>
  );
}

const TINTS = 6;

export function Avatar({ name }: { name: string }): ReactNode {
  if (name === cast.botName) {
    return (
      <span className="avatar logo">
        <RookMark />
      </span>
    );
  }
  const words = name.split(' ');
  const initials = [words[0], words.slice(1).at(-1)].map((word) => word?.charAt(0)).join('');
  const tint = [...name].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % TINTS;
  return (
    <span className={`avatar tint-${tint}`} aria-hidden="true">
      {initials.toUpperCase()}
    </span>
  );
}
