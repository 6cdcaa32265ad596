import type { DirectoryUser } from '@rookery/connectors/graph';
import { listOf, personText, SELF } from '@rookery/rules';
import type { Actor, PersonRef, Place, Subject } from '@rookery/schemas';
import type { Needs } from './dependencies';

export type SubjectSearch = { subject: Subject; disabled?: boolean } | { doubt: string };

/** Turns a name in a message into exactly one person, or into the reason why it cannot. */
export async function findSubject(
  { directory, people }: Needs<'directory' | 'people'>,
  person: PersonRef,
  { requester, place }: { requester: Actor; place: Place },
): Promise<SubjectSearch> {
  if ('mention' in person) {
    const actor =
      person.mention === SELF ? requester : await people.identify(place, { id: person.mention });
    const user = actor?.directoryId ? await directory.getUser(actor.directoryId) : undefined;
    if (user) return found(user);
    if (actor?.email)
      return findSubject({ directory, people }, { email: actor.email }, { requester, place });
    return {
      doubt: `I cannot tell who ${actor?.name ?? labelOf(person)} is in the directory. Ask again with their email address.`,
    };
  }

  const { email } = person;
  const [user, ...others] = await directory.findByAddress(email);
  if (user && others.length === 0) return found(user);
  if (user)
    return {
      doubt: `${email} belongs to several accounts. Ask again with the sign-in name of the one you mean.`,
    };

  const hints = await directory.findByOtherMail(email);
  if (hints.length === 0) return { subject: { email, guest: true } };
  return {
    doubt: `${email} is only a second address of ${listOf(hints.map(personText))}. Ask again with the main one.`,
  };
}

function labelOf(person: PersonRef): string {
  return 'email' in person ? person.email : (person.name ?? 'the person you mentioned');
}

function found({ disabled, ...subject }: DirectoryUser): SubjectSearch {
  return { subject, disabled };
}
