import { membershipHelp, readCommand } from '@rookery/rules';
import type { Click, Command, Line, Mention, Policy } from '@rookery/schemas';
import type { Messenger } from './messenger';
import { OUTSIDER_REFUSAL, type People } from './people';

export interface ChatActivities {
  /** Pure, but an activity all the same: the reader can then improve without breaking replays. */
  understand(mention: Mention): Promise<Command>;
  composeHelp(mention: Mention): Promise<Line[]>;
  reply(to: Pick<Mention, 'key' | 'place'>, lines: Line[]): Promise<void>;
  whisper(to: Click, lines: Line[]): Promise<void>;
}

export function createChatActivities(dependencies: {
  policy: Policy;
  messenger: Messenger;
  people: People;
}): ChatActivities {
  const { policy, messenger, people } = dependencies;
  const teams = policy.membership?.teams ?? [];

  return {
    async understand({ body, at }) {
      const command = readCommand(body, { now: at, timezone: policy.timezone, teams });
      const isMembership = ['add', 'remove', 'status', 'cancel'].includes(command.intent);
      if (isMembership && !policy.membership) return switchedOff('Team membership');
      return command.intent === 'code' ? switchedOff('Coding') : command;
    },

    async composeHelp({ place, sender }) {
      if (!(await people.identify(place, sender))) return [[OUTSIDER_REFUSAL]];
      if (teams.length === 0)
        return [['No job is switched on yet. An admin can do that in rookery.yaml.']];
      return membershipHelp(teams.map(({ name }) => name));
    },

    reply: ({ key, place }, lines) => messenger.say(place, lines, `reply:${key}`),

    whisper: ({ key, place, sender }, lines) =>
      messenger.whisper(place, sender.id, lines, `whisper:${key}`),
  };
}

function switchedOff(job: string): Command {
  return {
    intent: 'unclear',
    question: `${job} is not switched on here. Say "help" to see what is.`,
  };
}
