export interface Friction {
  friction: boolean;
  /** From 0 to 1; `friction` is true from 0.5. */
  confidence: number;
}

export function readFriction(text: string): Friction {
  const friction = /\b(ridiculous|stupid|idiot|useless|wtf)\b/i.test(text.slice(0, 2000));
  return { friction, confidence: friction ? 0.8 : 0.2 };
}
