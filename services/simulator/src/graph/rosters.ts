import type { World } from '../core/world';
import { approvers, foundingMembers, type Person, type Team } from '../directory/cast';

export type Role = 'owner' | 'member' | 'guest';

export interface Member {
  userId: string;
  email: string;
  name: string;
  role: Role;
}

export interface MembershipChange {
  kind: 'add' | 'remove';
  groupId: string;
  userId: string;
  email: string;
  /** `app`, or the directory id of the person whose delegated token was used. */
  by: string;
}

/** Who is in each team. */
export class Rosters {
  private readonly data: { members: Record<string, Member[]>; changes: MembershipChange[] };

  constructor(private readonly world: World) {
    this.data = world.state.section('rosters', () => ({ members: {}, changes: [] }));
  }

  get changes(): readonly MembershipChange[] {
    return this.data.changes;
  }

  members({ groupId }: Team): Member[] {
    return [
      ...(this.data.members[groupId] ?? [
        ...approvers.map((person) => memberOf(person, 'owner')),
        ...foundingMembers.map((person) => memberOf(person, 'member')),
      ]),
    ];
  }

  find(team: Team, userId: string): Member | undefined {
    return this.members(team).find((member) => member.userId === userId);
  }

  /** A change made by hand in Teams, which `changes` leaves out. */
  set(team: Team, person: Person, role: Role | null): void {
    this.replace(team, person.directoryId, role ? [memberOf(person, role)] : []);
  }

  add(team: Team, person: Person, role: Role, by: string): Member {
    const member = memberOf(person, role);
    this.record('add', team, member, by);
    this.replace(team, member.userId, [member]);
    return member;
  }

  remove(team: Team, member: Member, by: string): void {
    this.record('remove', team, member, by);
    this.replace(team, member.userId, []);
  }

  private record(kind: MembershipChange['kind'], team: Team, member: Member, by: string): void {
    const { userId, email } = member;
    this.data.changes.push({ kind, groupId: team.groupId, userId, email, by });
  }

  private replace(team: Team, userId: string, replacement: Member[]): void {
    const others = this.members(team).filter((member) => member.userId !== userId);
    this.data.members[team.groupId] = [...others, ...replacement];
    this.world.state.save();
  }
}

function memberOf({ directoryId, email, name }: Person, role: Role): Member {
  return { userId: directoryId, email, name, role };
}
