const grouped = new Intl.NumberFormat('en');

/** "1,200", or with a noun "1 task" and "2 tasks". */
export function count(number: number, noun?: string): string {
  const digits = grouped.format(number);
  return noun ? `${digits} ${noun}${number === 1 ? '' : 's'}` : digits;
}

export function percent(rate: number): string {
  return `${Math.round(rate * 100)}%`;
}
