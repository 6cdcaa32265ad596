import type { Environment } from '@rookery/runtime';
import { SERVICE_CREDENTIALS } from '@rookery/schemas';
import type { Simulator } from '@rookery/simulator';

export type Simulated = Record<keyof Simulator['environment'], boolean>;

/** A blank line in `.env` is a setting that was not filled in. */
export function withoutBlanks(settings: Environment): Environment {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value?.trim()));
}

const FOR_CODING =
  /^(?:(?:ANTHROPIC|GITHUB|DAYTONA|PLANE|ROOKERY)_|(?:PATH|HOME|SSH_AUTH_SOCK|GIT_SSH_COMMAND)$)/;

/**
 * A project's `.env` is its own application's, whose database and bots are not Rookery's to use.
 * One that has Rookery's encryption key was written for Rookery.
 */
export function codingSettings(own: Environment): Environment {
  if (withoutBlanks(own).ROOKERY_ENCRYPTION_KEYS) return own;
  return Object.fromEntries(Object.entries(own).filter(([name]) => FOR_CODING.test(name)));
}

/** Known by the simulator's key, since the simulator itself is slow to load. */
export function hasScriptedModel({ ANTHROPIC_API_KEY }: Environment): boolean {
  return ANTHROPIC_API_KEY === 'simulated-anthropic-key';
}

/** Each service is wholly real or wholly simulated, so that no real secret goes to the simulator. */
export function serviceSettings(
  own: Environment,
  simulator: Simulator['environment'],
): { settings: Environment; simulated: Simulated } {
  const lacks = (...names: readonly string[]): boolean => names.every((name) => !own[name]);
  const { slack, teamsBot, teamsWebhook, graph, github, anthropic, mail } = SERVICE_CREDENTIALS;
  const simulated = {
    slack: lacks(...slack),
    teams: lacks(...teamsBot, ...teamsWebhook),
    graph: lacks(...graph),
    github: lacks(...github),
    anthropic: lacks(...anthropic),
    mail: lacks(...mail),
  };
  const { MS_TENANT_ID: simulatedTenant, ...simulatedTeams } = simulator.teams;
  return {
    simulated,
    settings: {
      ...own,
      ...(simulated.slack && simulator.slack),
      ...(simulated.teams && simulatedTeams),
      ...(simulated.graph && simulator.graph),
      ...(simulated.github && simulator.github),
      ...(simulated.anthropic && simulator.anthropic),
      ...(simulated.mail && simulator.mail),
      BOT_TENANT_ID: simulated.teams
        ? simulatedTenant
        : (own.BOT_TENANT_ID ?? own.MS_TENANT_ID ?? ''),
    },
  };
}
