import type { BrowserActor } from 'rookery/journey';
import type { Office } from '../office';

export async function showsFree({ page }: BrowserActor): Promise<void> {
  await page.getByRole('status').getByText('Free').waitFor();
}

export async function showsAName({ page, shared }: BrowserActor<Office>): Promise<void> {
  await page.getByRole('status').getByText(`Booked by ${shared.holder}`).waitFor();
}
