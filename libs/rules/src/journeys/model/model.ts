export interface Transition {
  from: string;
  condition: string | null;
  action: string | null;
  to: string;
  /** Whether its arrow is `=>`. */
  happy: boolean;
  line: number;
}

/** One kind of actor, as a state machine. */
export interface Model {
  /** In the order of their first mention, so the start is first. */
  states: string[];
  transitions: Transition[];
}

export interface Remark {
  /** Null for what concerns no one row. */
  line: number | null;
  message: string;
}

export interface Findings {
  errors: Remark[];
  warnings: Remark[];
}

export function startOf({ states }: Model): string {
  return states[0] ?? '';
}

/** As a row of the model. */
export function rowText({ from, condition, action, happy, to }: Transition): string {
  return [from, condition && `[${condition}]`, action, happy ? '=>' : '->', to]
    .filter(Boolean)
    .join('  ');
}
