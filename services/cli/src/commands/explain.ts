import { durationText, readCommand, readFleetCommand, SELF } from '@rookery/rules';
import { loadPolicy } from '@rookery/runtime';
import type {
  AccessLimit,
  AnalyticsOrder,
  BacklogOrder,
  Command,
  FleetCommand,
  MessageBody,
  PlanOrder,
  Platform,
} from '@rookery/schemas';
import { ownPolicyPath } from '../policy-path';

interface Explanation {
  text: string;
  intent: Command['intent'];
  emails: string[];
  /** People named by a chat mention, whose address is looked up when the message is real. */
  mentions: string[];
  team?: string;
  access?: string;
  reason?: string;
  number?: number;
  question?: string;
  task?: string;
  order?: AnalyticsOrder | PlanOrder | BacklogOrder;
  command?: FleetCommand;
}

export async function explain(
  texts: string[],
  options: { platform: Platform; config?: string; json?: boolean },
): Promise<void> {
  const path = ownPolicyPath(options.config);
  const policy = path ? await loadPolicy(path) : undefined;
  const context = {
    now: Date.now(),
    timezone: policy?.timezone ?? 'UTC',
    teams: policy?.membership?.teams ?? [],
  };
  const read = (body: MessageBody): Command =>
    (policy?.fleet && readFleetCommand(body)) ?? readCommand(body, context);
  const explanations = texts.map((text) =>
    describe(text, read({ platform: options.platform, text })),
  );
  console.log(
    options.json ? JSON.stringify(explanations, null, 2) : explanations.map(forPeople).join('\n\n'),
  );
}

function describe(text: string, command: Command): Explanation {
  const { people, limit, intent, ...rest } = { people: [], limit: undefined, ...command };
  return {
    ...rest,
    text,
    intent,
    emails: people.flatMap((person) => ('email' in person ? person.email : [])),
    mentions: people.flatMap((person) =>
      'email' in person
        ? []
        : person.mention === SELF
          ? 'the sender'
          : (person.name ?? person.mention),
    ),
    access: limit && accessText(limit),
  };
}

function accessText(limit: AccessLimit): string {
  return 'until' in limit
    ? `until ${new Date(limit.until).toISOString()}`
    : `for ${durationText(limit.forMs)}`;
}

function forPeople({ text, intent, order, command, ...details }: Explanation): string {
  const rows = Object.entries({ intent, ...order, ...command, ...details })
    .map(([name, value]) => [name, [value].flat().join(', ')] as const)
    .filter(([, value]) => value !== '');
  return [JSON.stringify(text), ...rows.map(([name, value]) => `  ${name.padEnd(9)}${value}`)].join(
    '\n',
  );
}
