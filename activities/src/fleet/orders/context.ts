import type { FleetCommandOf } from '@rookery/schemas';
import { type Order, type Receipt, Refused, repositoryNamed } from './order';

const PAGE_KEPT = 20_000;
/** All of it goes into every conversation on the repository. */
const MAX_FOR_A_REPOSITORY = 60_000;

/** `page` is the text that was fetched, if the command names one. */
export async function addContext(
  order: Order,
  command: FleetCommandOf<'note' | 'page'>,
  page: string | undefined,
): Promise<Receipt> {
  const { fleet, by, redact } = order;
  const repository = repositoryNamed(order, command.repository);
  const whole = redact(page ?? command.content);
  const text = whole.slice(0, PAGE_KEPT).toWellFormed();
  if (!text) throw new Refused('The page has no text.');
  const stored = await fleet.context.list(repository);
  if (stored.reduce((sum, each) => sum + each.text.length, text.length) > MAX_FOR_A_REPOSITORY)
    throw new Refused(
      `${repository.name} can have ${MAX_FOR_A_REPOSITORY} characters of shared context. Remove some first.`,
    );
  const number = await fleet.context.add(repository, {
    repositoryName: repository.name,
    url: page === undefined ? undefined : redact(command.content),
    text,
    by: by.name,
  });
  const cut = whole.length > PAGE_KEPT ? ` Only its first ${PAGE_KEPT} characters are kept.` : '';
  return {
    result: `Agents in ${repository.name} now get this, as shared context ${number}.${cut}`,
  };
}

export async function forget({ fleet }: Order, number: number): Promise<Receipt> {
  if (!(await fleet.context.remove(number)))
    throw new Refused(`There is no shared context ${number}.`);
  return { result: `Shared context ${number} is removed. Agents that have read it still know it.` };
}
