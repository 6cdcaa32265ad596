import type { Crew, CrewMember, Landing } from '@rookery/schemas';

// An agent waits for all that it wants or gets none of it. It may keep its other files meanwhile,
// unless that would close a circle of waiting agents: then it must let go of them. A circle can
// only be closed by an agent's beginning to wait, so none lasts.

export function memberOf(crew: Crew, task: number): CrewMember | undefined {
  return crew.members.find((member) => member.task === task);
}

export function withMember(crew: Crew, task: number, change: Partial<CrewMember>): Crew {
  const members = crew.members.map((each) => (each.task === task ? { ...each, ...change } : each));
  return { ...crew, members };
}

/** A file `a` and a file `a/b` cannot both exist. */
function overlap(ours: string[], theirs: string[]): boolean {
  const within = (inner: string[], outer: Set<string>): boolean =>
    inner.some((path) =>
      path.split('/').some((_, depth, parts) => outer.has(parts.slice(0, depth + 1).join('/'))),
    );
  return within(ours, new Set(theirs)) || within(theirs, new Set(ours));
}

/** The others who hold any of these files. */
export function holdersOf(crew: Crew, task: number, paths: string[]): CrewMember[] {
  return crew.members.filter((member) => member.task !== task && overlap(paths, member.holds));
}

/** Grants all of the files, or has the agent wait for them. The claims of the `dead` lapse. */
export function claim(before: Crew, task: number, paths: string[], dead: number[] = []): Crew {
  const crew = dead.reduce((each, one) => withMember(each, one, { holds: [], wants: [] }), before);
  if (holdersOf(crew, task, paths).length > 0) {
    const waiting = withMember(crew, task, { wants: paths, mustYield: false });
    return withMember(waiting, task, { mustYield: closesCircle(waiting, task) });
  }
  const holds = [...new Set([...(memberOf(crew, task)?.holds ?? []), ...paths])];
  return withMember(crew, task, { holds, wants: [], mustYield: false });
}

export function release(crew: Crew, task: number): Crew {
  return withMember(crew, task, { holds: [], mustYield: false });
}

/** Whether those whom the agent waits for are, in the end, waiting for it. One that yields is enough. */
function closesCircle(crew: Crew, task: number): boolean {
  const blockersOf = (waiter: number): number[] =>
    holdersOf(crew, waiter, memberOf(crew, waiter)?.wants ?? [])
      .filter((holder) => !holder.mustYield)
      .map((holder) => holder.task);
  const awaited = new Set(blockersOf(task));
  for (const other of awaited) for (const next of blockersOf(other)) awaited.add(next);
  return awaited.has(task);
}

/** Whether another agent has changed any of these files since this one last caught up. */
export function isBehindOn(crew: Crew, task: number, paths: string[]): boolean {
  return crew.landings
    .slice(memberOf(crew, task)?.landingsSeen)
    .some((landing) => landing.task !== task && overlap(paths, landing.paths));
}

/** The files are free from the moment at which the next holder can learn of the change. */
export function land(crew: Crew, landing: Landing): Crew {
  const isRepeat = crew.landings.some(({ key }) => key === landing.key);
  const landings = isRepeat ? crew.landings : [...crew.landings, landing];
  return release({ ...crew, landings }, landing.task);
}

/** A path from the repository's root, as git spells it. Undefined if it leads outside. */
export function repositoryPath(typed: string): string | undefined {
  const parts = typed.split('/').filter((part) => part !== '' && part !== '.');
  const isBad = typed.startsWith('/') || parts.includes('..') || /\p{Cc}/u.test(typed);
  return isBad ? undefined : parts.join('/');
}

export function isInside(directory: string, path: string): boolean {
  return directory === '' || `${path}/`.startsWith(`${directory}/`);
}
