import {
  type ApiFault,
  type ApiOperation,
  type FaultHandle,
  githubOperations,
  graphOperations,
  type Simulator,
} from '@rookery/simulator';
import type { Dice } from '../dice';

const SHARE = 0.1;

const OVER_HTTP: ApiOperation[] = [
  ...graphOperations,
  ...githubOperations,
  'entra.token',
  'anthropic.messages',
  'anthropic.models',
  'slack.auth.test',
  'slack.chat.postMessage',
  'slack.chat.update',
  'slack.chat.postEphemeral',
  'slack.chat.getPermalink',
  'slack.conversations.info',
  'slack.conversations.members',
  'slack.conversations.open',
  'slack.conversations.history',
  'slack.conversations.replies',
  'slack.users.info',
  'slack.users.list',
  'slack.users.lookupByEmail',
  'slack.usergroups.users.list',
  'slack.views.open',
  'teams.createConversation',
  'teams.send',
  'teams.update',
  'teams.getMember',
  'teams.listMembers',
  'teams.listChannels',
  'teams.getTeam',
  'teams.openIdMetadata',
  'teams.keys',
];

type Kind = 'failed' | 'throttled' | 'answerLost';

const FAULTS: [ApiOperation[], [Kind, ApiFault][]][] = [
  [
    OVER_HTTP,
    [
      ['failed', { kind: 'error', status: 503 }],
      ['throttled', { kind: 'rate-limit', retryAfterSeconds: 1 }],
      ['answerLost', { kind: 'lost-answer' }],
      ['answerLost', { kind: 'lost-answer', status: 502 }],
    ],
  ],
  [
    ['mail.recipient', 'mail.send'],
    [
      ['failed', { kind: 'error', status: 451 }],
      ['answerLost', { kind: 'lost-answer' }],
    ],
  ],
];

/** Spoils a tenth of all outside calls. */
export class OutsideFaults {
  #calls = 0;
  readonly #armed: [Kind, FaultHandle][] = [];

  constructor(private readonly simulator: Simulator) {}

  get counts(): Record<Kind | 'made', number> {
    const counts = { made: this.#calls, failed: 0, throttled: 0, answerLost: 0 };
    for (const [kind, { hits }] of this.#armed) counts[kind] += hits;
    return counts;
  }

  begin(dice: Dice): void {
    for (const [operation, faults] of FAULTS) {
      const each = SHARE / faults.length;
      for (const [position, [kind, fault]] of faults.entries()) {
        const handle = this.simulator.faults.add({
          operation,
          fault,
          // A rule sees only the calls that those before it let pass.
          rate: each / (1 - position * each),
          seed: dice.between(0, 2 ** 31),
          when: () => position > 0 || ++this.#calls > 0,
        });
        this.#armed.push([kind, handle]);
      }
    }
  }

  end(): void {
    for (const [, handle] of this.#armed) handle.remove();
  }
}
