import type { Call } from '@rookery/simulator';
import { failedInDoubt, says, tookEffect } from '../../witness';
import { isPrivateTo, Transcript } from '../chat';
import type { Evidence } from '../job';
import type { SeenApproval, SeenPress } from './check';
import type { Petition } from './petitions';

export function observeApprovals(
  { simulator, witness }: Evidence,
  petitions: Petition[],
): SeenApproval[] {
  const { graph } = simulator;
  const transcript = new Transcript(simulator);
  const inDoubt = witness.calls.filter(failedInDoubt);
  const callsAbout = (operation: Call['operation'], counts: (call: Call) => unknown) =>
    Map.groupBy(
      witness.calls.filter((call) => call.operation === operation && counts(call)),
      userIn,
    );
  // Graph refuses to add a guest who is too new. A second removal is refused too, but is a repeat.
  const adds = callsAbout('graph.addMember', tookEffect);
  const removals = callsAbout('graph.removeMember', ({ outcome }) => outcome);

  function pressesOn({ rounds }: Petition, card = ''): SeenPress[] {
    const number = new RegExp(`${/#\d+/.exec(card)?.[0]}\\b`);
    return rounds.flat().flatMap(({ from, at, ...press }) => {
      if (at === undefined) return [];
      const notice = {
        copies: transcript.privatelyTo(from).filter(({ plainText }) => number.test(plainText))
          .length,
        failedInDoubt: inDoubt.some((call) => isPrivateTo(call, from) && says(call, number)),
        owedSince: at,
      };
      return { ...press, by: from.name, at, notice };
    });
  }

  return petitions.map((petition) => {
    const { email, person, change, askedIn, decidedIn, thread } = petition;
    const cards = transcript.in(decidedIn).filter((said) => said.plainText.includes(email));
    const invitations = graph.invitations.filter((invitation) => invitation.email === email);
    const times = (calls: typeof adds): number[] =>
      (calls.get(person?.directoryId ?? invitations[0]?.userId) ?? []).map(({ at }) => at);
    return {
      person: email,
      change,
      isNewGuest: !person,
      presses: pressesOn(petition, cards[0]?.plainText),
      cards: cards.map(({ plainText, buttons }) => ({ plainText, buttons })),
      replies: transcript.replies(askedIn, thread),
      calls: { add: times(adds), remove: times(removals) },
      invitations: invitations.length,
      isMember: graph.members(decidedIn.team).some((member) => member.email === email),
    };
  });
}

/** The changes and invitations that no request asked for. */
export function observeStrays({ simulator: { graph } }: Evidence, petitions: Petition[]) {
  const teamOf = new Map(petitions.map(({ email, decidedIn }) => [email, decidedIn.team.groupId]));
  return {
    changes: graph.changes.filter(({ email, groupId }) => teamOf.get(email) !== groupId),
    invitations: graph.invitations.filter(({ email }) => !teamOf.has(email)),
  };
}

/** The directory id that an add names, or that a removal's membership id ends in. */
export function userIn({ request: { body, params } }: Call): string | undefined {
  const named = body['user@odata.bind'] ?? atob(params.membership ?? '');
  return /([\da-f-]{36})\W*$/.exec(String(named))?.[1];
}
