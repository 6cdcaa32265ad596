import type { BrowserActor } from 'rookery/journey';

export async function switchOn({ page }: BrowserActor): Promise<void> {
  await page.goto('/');
}

export function wait(): void {
  // The page keeps itself up to date.
}
