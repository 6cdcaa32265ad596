export interface Person {
  name: string;
  email: string;
  /** The Entra object id, which Teams calls `aadObjectId`. */
  directoryId: string;
  slackId: string;
  teamsId: string;
}

export interface Team {
  name: string;
  /** The id that Graph knows. */
  groupId: string;
  /** The id that bots see, which is that of the General channel. */
  teamsTeamId: string;
  teamsChannel: string;
  teamsApprovalChannel: string;
  slackChannel: string;
}

export type ChannelKind = 'public' | 'private' | 'shared';

/** A channel that exists in Slack and in Teams alike. */
export interface Channel {
  name: string;
  kind: ChannelKind;
  slackId: string;
  teamsId: string;
  /** The team that it belongs to in Teams. */
  team: Team;
}

const pad = (serial: number, width: number) => String(serial).padStart(width, '0');

export function numberedPerson(serial: number, name: string, email: string): Person {
  return {
    name,
    email,
    directoryId: `a0000000-0000-4000-8000-${pad(serial, 12)}`,
    slackId: `U${pad(serial, 8)}`,
    teamsId: `29:person-${pad(serial, 8)}`,
  };
}

export function numberedTeam(serial: number, name: string): Team {
  const general = `19:general${pad(serial, 8)}@thread.tacv2`;
  return {
    name,
    groupId: `c0000000-0000-4000-8000-${pad(serial, 12)}`,
    teamsTeamId: general,
    teamsChannel: general,
    teamsApprovalChannel: `19:approvals${pad(serial, 8)}@thread.tacv2`,
    slackChannel: `C${pad(serial, 8)}`,
  };
}

export function numberedChannel(serial: number): Pick<Channel, 'slackId' | 'teamsId'> {
  return { slackId: `C1${pad(serial, 8)}`, teamsId: `19:channel${pad(serial, 8)}@thread.tacv2` };
}

/** A made-up organisation. */
export const cast = {
  domain: 'co.test',
  tenantId: '7e4a0000-0000-4000-8000-000000000001',
  otherTenantId: '7e4a0000-0000-4000-8000-000000000002',
  people: {
    rita: numberedPerson(1, 'Rita Moreau', 'rita@co.test'),
    ravi: numberedPerson(2, 'Ravi Nair', 'ravi@co.test'),
    ada: numberedPerson(3, 'Ada Okafor', 'ada@co.test'),
    abe: numberedPerson(4, 'Abe Lindqvist', 'abe@co.test'),
    eli: numberedPerson(5, 'Eli Navarro', 'eli@co.test'),
    max: numberedPerson(6, 'Max Becker', 'max@co.test'),
    ann: numberedPerson(7, 'Ann Lee', 'ann@co.test'),
    bob: numberedPerson(8, 'Bob Ray', 'bob@co.test'),
    cy: numberedPerson(9, 'Cy Tanaka', 'cy@co.test'),
    dee: numberedPerson(10, 'Dee van Dijk', 'dee@co.test'),
    sean: numberedPerson(11, "Sean O'Neil", "sean.o'neil@co.test"),
    /** Belongs to another tenant and another Slack workspace. */
    olga: numberedPerson(12, 'Olga Petrova', 'olga@elsewhere.test'),
  },
  teams: {
    engineering: numberedTeam(1, 'Engineering'),
    design: numberedTeam(2, 'Design'),
  },
  slack: {
    workspaceId: 'T0COTEST',
    otherWorkspaceId: 'T0ELSEWHERE',
    appId: 'A0ROOKERY',
    botId: 'B0ROOKERY',
    botUserId: 'U0BOT',
    adminChannel: 'C0APPROVALS',
    approversGroup: 'S0APPROVERS',
  },
  botName: 'Rookery',
} as const;

const { rita, ravi, ada, abe, eli, max } = cast.people;

/** They own every team, and make up the approvers' group in Slack. */
export const approvers = [ada, abe];
export const foundingMembers = [rita, ravi, eli, max];
