import type { Line } from '@rookery/schemas';
import { listOf } from './phrases';

const EXAMPLES = [
  ['add ann@co.test', 'ask to add someone; list or mention several at once'],
  [
    'add ann@co.test for 2 weeks, covering the audit',
    'with an end and a reason; "until Friday" works too',
  ],
  ['remove bob@co.test', 'ask to remove someone'],
  ['status', 'see where requests stand'],
  ['cancel 12', 'withdraw a request'],
] as const;

export function membershipHelp(teamNames: string[]): Line[] {
  return [
    ['I get team membership changes approved, and then make them. Mention me with:'],
    ...EXAMPLES.map(([example, meaning]): Line => ['• ', { bold: example }, `: ${meaning}`]),
    [
      `I manage ${listOf(teamNames)}. Write "to ${teamNames[0]}" to choose a team other than this channel's.`,
    ],
  ];
}
