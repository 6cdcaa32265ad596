import type { Place, RequestFacts, RequestSchedule, Subject, TeamPolicy } from '@rookery/schemas';
import { addressesOf } from '../identity';
import { provesSender } from '../places';

const MAX_REMINDERS = 10;

export type Admission = { verdict: 'ask' | 'approve' } | { verdict: 'refuse'; reason: string };

/** What the policy says before any person is asked. */
export function admit(
  {
    change,
    subject,
    requester,
    origin,
  }: Pick<RequestFacts, 'change' | 'subject' | 'requester' | 'origin'>,
  team: TeamPolicy,
): Admission {
  if (change === 'remove') return { verdict: 'ask' };
  const refuse = (reason: string): Admission => ({ verdict: 'refuse', reason });

  const refused = addressesOf(subject).find((address) => inDomains(address, team.refuseDomains));
  if (refused) return refuse(`${team.name} does not admit addresses at ${domainOf(refused)}.`);

  if (!subject.directoryId) {
    const ownDomains =
      requester.guest || !requester.directoryId ? [] : addressesOf(requester).map(domainOf);
    if (ownDomains.includes(domainOf(subject.email))) {
      return refuse('nobody in the organisation has that address. Check the spelling.');
    }
    const obstacle = obstacleToInviting(subject);
    if (obstacle)
      return refuse(`Microsoft cannot invite an address ${obstacle}. Ask them for another one.`);
  }

  // With no person deciding, the requester must be a colleague, and provably the sender.
  const trusted = !requester.guest && provesSender(origin);
  return {
    verdict: trusted && inDomains(subject.email, team.autoApproveDomains) ? 'approve' : 'ask',
  };
}

export function findTeam(teams: TeamPolicy[], name: string): TeamPolicy | undefined {
  const wanted = name.toLowerCase();
  return teams.find((team) =>
    [team.name, ...team.aliases].some((known) => known.toLowerCase() === wanted),
  );
}

/** The team that rookery.yaml maps a place to. A channel's own mapping beats its team's. */
export function mappedTeam(teams: TeamPolicy[], place: Place): TeamPolicy | undefined {
  const mappedFrom = (id = ''): TeamPolicy | undefined =>
    teams.find(({ channels }) => channels.includes(id));
  return mappedFrom(place.channel) ?? mappedFrom(place.team);
}

export function scheduleFor(
  { createdAt, expiresAt }: Pick<RequestFacts, 'createdAt' | 'expiresAt'>,
  { remindEvery, escalation, warnBeforeEnd }: TeamPolicy,
): RequestSchedule {
  const escalateAt = escalation && createdAt + escalation.after;
  const remindAt = Array.from(
    { length: MAX_REMINDERS },
    (_, index) => createdAt + (index + 1) * remindEvery,
  );
  return {
    remindAt: remindAt.filter((at) => at < expiresAt && at !== escalateAt),
    escalateAt: escalateAt && escalateAt < expiresAt ? escalateAt : undefined,
    expireAt: expiresAt,
    warnBeforeEndMs: warnBeforeEnd,
  };
}

/** A request for access "until Friday" is pointless after Friday. */
export function expiryOf(
  { createdAt, limit }: Pick<RequestFacts, 'createdAt' | 'limit'>,
  team: TeamPolicy,
): number {
  return Math.min(createdAt + team.expireAfter, limit && 'until' in limit ? limit.until : Infinity);
}

function obstacleToInviting({ email }: Subject): string | undefined {
  const local = email.slice(0, email.lastIndexOf('@'));
  const forbidden = /[~!#$%^&*()+=[\]{}\\/;:<>?,|"]/.exec(local)?.[0];
  if (forbidden) return `that contains "${forbidden}"`;
  return /^[.-]|[.-]$/.test(local) ? 'whose name starts or ends with "." or "-"' : undefined;
}

function domainOf(address: string): string {
  return address.slice(address.lastIndexOf('@') + 1);
}

function inDomains(address: string, patterns: string[]): boolean {
  const domain = domainOf(address);
  return patterns.some((pattern) =>
    pattern.startsWith('*.') ? domain.endsWith(pattern.slice(1)) : domain === pattern,
  );
}
