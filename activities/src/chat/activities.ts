import { isReadable, threadKey } from '@rookery/connectors/chat';
import {
  analyticsHelp,
  codingHelp,
  fleetHelp,
  isPleasantry,
  isStop,
  membershipHelp,
  needsAccounts,
  plainText,
  platformName,
  readCommand,
  readFleetCommand,
  takesTasks,
} from '@rookery/rules';
import { plansHelp, readPlanReply } from '@rookery/rules/plans';
import { backlogHelp } from '@rookery/rules/backlog';
import type { AnyClick, Command, Line, Mention, Policy } from '@rookery/schemas';
import type { CodingTasks, PlanRuns } from '@rookery/store';
import type { Messenger } from './messenger';
import { OUTSIDER_REFUSAL, type People } from './people';

/** A command, read in the light of its thread. */
export type Understanding = Command | { intent: 'stop' } | { intent: 'none' };

const MEMBERSHIP_INTENTS = ['add', 'remove', 'status', 'cancel'];

export interface ChatActivities {
  /** An activity, so that the reader can improve without breaking replays. */
  understand(mention: Mention): Promise<Understanding>;
  composeHelp(mention: Mention): Promise<Line[]>;
  reply(to: Pick<Mention, 'key' | 'place'>, lines: Line[]): Promise<void>;
  whisper(to: AnyClick, lines: Line[]): Promise<void>;
}

export function createChatActivities(dependencies: {
  policy: Policy;
  messenger: Messenger;
  people: People;
  tasks: CodingTasks;
  planRuns: PlanRuns;
}): ChatActivities {
  const { policy, messenger, people, tasks, planRuns } = dependencies;
  const teams = policy.membership?.teams ?? [];

  function isStranger({ place: { platform }, sender }: Mention): boolean {
    return needsAccounts(platform) && !policy.accounts.some((one) => one[platform] === sender.id);
  }

  return {
    async understand(mention) {
      const { body, at, place, overheard } = mention;
      const command = readCommand(body, { now: at, timezone: policy.timezone, teams });
      if (isStranger(mention)) return forStranger(mention, command);
      const forFleet = policy.fleet && !overheard && takesTasks(place) && readFleetCommand(body);
      if (forFleet) return forFleet;
      const isMembership = MEMBERSHIP_INTENTS.includes(command.intent);
      const task = policy.coding && (await tasks.latestInThread(threadKey(place)));
      const isOtherBusiness =
        !overheard && (isMembership || ['help', 'analytics', 'backlog'].includes(command.intent));
      if (policy.coding && !isOtherBusiness && (await planRuns.runningIn(threadKey(place)))) {
        const text = plainText(body);
        const order = readPlanReply(text);
        return isPleasantry(text) ? { intent: 'none' } : { intent: 'plans', order };
      }
      if (command.intent === 'plans' && !overheard)
        return policy.coding && takesTasks(place) ? command : switchedOff('Coding');
      if (task && !isOtherBusiness) {
        const text = plainText(body);
        if (isStop(text)) return { intent: 'stop' };
        // Talk goes on in a thread after its task has ended; only a clear request revives it.
        const isMeant = !overheard || task.state === 'running' || command.intent === 'code';
        return isMeant && !isPleasantry(text) ? { intent: 'code', task: text } : { intent: 'none' };
      }
      if (overheard) return { intent: 'none' };
      if (isMembership && !policy.membership) return switchedOff('Team membership');
      if (command.intent !== 'code') return command;
      return policy.coding && takesTasks(place) ? command : switchedOff('Coding');
    },

    async composeHelp({ place, sender }) {
      if (!(await people.identify(place, sender))) return [[OUTSIDER_REFUSAL]];
      const reads = place.responseOnly || isReadable(messenger.platform(place));
      const help = [
        ...(policy.membership ? membershipHelp(teams.map(({ name }) => name)) : []),
        ...(policy.coding && takesTasks(place)
          ? codingHelp(policy.coding.repositories.map(({ name }) => name))
          : []),
        ...(policy.coding && takesTasks(place)
          ? plansHelp(policy.coding.repositories.map(({ name }) => name))
          : []),
        ...(policy.fleet && takesTasks(place)
          ? fleetHelp(policy.coding?.repositories[0]?.name)
          : []),
        ...(policy.backlog ? backlogHelp() : []),
        ...(policy.analytics && reads ? analyticsHelp() : []),
      ];
      return help.length > 0
        ? help
        : [['No job is switched on yet. An admin can do that in rookery.yaml.']];
    },

    reply: ({ key, place }, lines) => messenger.say(place, lines, `reply:${key}`),

    whisper: ({ key, place, sender }, lines) =>
      messenger.whisper(place, sender.id, lines, `whisper:${key}`),
  };
}

/** Anyone whose words may be read has a right to ask about that, and to nothing else. */
function forStranger({ place, sender, overheard }: Mention, command: Command): Understanding {
  if (overheard) return { intent: 'none' };
  if (command.intent === 'analytics' && command.order.verb === 'about') return command;
  return {
    intent: 'unclear',
    question: `I do not know who you are. An admin can list your ${platformName(place)} id, ${sender.id}, under accounts in rookery.yaml.`,
  };
}

function switchedOff(job: string): Command {
  return {
    intent: 'unclear',
    question: `${job} is not switched on here. Say "help" to see what is.`,
  };
}
