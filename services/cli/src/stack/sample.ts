import { createSandbox } from '@rookery/connectors/sandbox';
import type { AgentName, PolicyFile } from '@rookery/schemas';
import { cast, samples, type Simulator } from '@rookery/simulator';

const { engineering, design } = cast.teams;

interface SampleOptions {
  withRepository?: boolean;
  unconfined?: boolean;
  agent?: AgentName;
}

/** A policy for the simulator's made-up organisation: one team approved in Slack, one in Teams. */
export function samplePolicy({
  withRepository = true,
  unconfined = false,
  agent,
}: SampleOptions = {}): PolicyFile {
  const { name, commands } = samples.node;
  const api = {
    name,
    github: `co-test/${name}`,
    ...commands,
    ...(agent && { agent }),
    ...(unconfined && { sandbox: 'none' as const }),
  };
  return {
    coding: {
      allow: { everyone: true },
      showThinking: true,
      repositories: withRepository ? [api] : [],
      // The simulated GitHub has no CI to wait for.
      ...(withRepository && { forgeChecks: { appearWithin: '2s' } }),
    },
    fleet: {},
    ...(withRepository && {
      backlog: {
        scan: 'push',
        pushQuiet: '1s',
        concurrency: 2,
        channel: { slack: engineering.slackChannel },
      },
    }),
    admins: [cast.people.ada.email],
    console: {
      approvers: [cast.people.abe.email, cast.people.eli.email, cast.people.rita.email],
      viewers: [cast.people.ravi.email, cast.people.max.email],
    },
    analytics: {
      teams: [engineering, design].map(({ name }) => ({
        name,
        owners: [cast.people.ada.email],
        reports: ['weekly'],
      })),
      reportModel: 'claude-sonnet-5-5',
    },
    membership: {
      teams: [
        {
          name: engineering.name,
          aliases: ['eng'],
          groupId: engineering.groupId,
          channels: [engineering.slackChannel, engineering.teamsTeamId],
          approvers: { slackGroups: [cast.slack.approversGroup] },
          escalation: { after: '2d', to: { people: [cast.people.eli.email] } },
        },
        {
          name: design.name,
          groupId: design.groupId,
          channels: [design.slackChannel],
          approvers: { owners: true },
          approvalChannel: { team: design.teamsTeamId, channel: design.teamsApprovalChannel },
        },
      ],
    },
  };
}

/** Has Ada sign in through /auth/microsoft, so that guests can be added from the start. */
export async function linkSampleOwner({
  simulator,
  apiUrl,
}: {
  simulator: Simulator;
  apiUrl: string;
}): Promise<void> {
  const { status, body } = await simulator.entra.signIn(
    `${apiUrl}/auth/microsoft`,
    cast.people.ada,
  );
  if (status !== 200) throw new Error(`The sample owner's account could not be linked: ${body}`);
}

export function canSandbox(path: string): Promise<boolean> {
  return createSandbox({ kind: 'bubblewrap', path, hide: [] }).then(
    () => true,
    () => false,
  );
}
