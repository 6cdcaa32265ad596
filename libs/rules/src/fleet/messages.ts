import type { Attention, Card, CardButton, Line } from '@rookery/schemas';
import type { AgentView } from '@rookery/schemas/api';

const MOST_LISTED = 25;
const TONES = { allowed: 'good', answered: 'good', denied: 'bad', withdrawn: 'neutral' } as const;

export function attentionCard(attention: Attention): Card {
  const { number, kind, agentName, repository, text, outcome } = attention;
  const button = (label: string, verb: 'allow' | 'deny' | 'answer'): CardButton => ({
    label,
    choice: { job: 'fleet', number, verb },
  });
  const buttons: CardButton[] =
    kind === 'question'
      ? [{ ...button('Answer', 'answer'), style: 'primary', notePrompt: 'Your answer' }]
      : [
          { ...button('Allow once', 'allow'), style: 'primary' },
          { ...button('Deny', 'deny'), style: 'danger' },
        ];
  return {
    title: `${agentName} ${kind === 'question' ? 'has a question' : 'asks to run a command'}`,
    facts: [{ label: 'Repository', value: [repository] }],
    quote: visibly(text),
    tone: outcome ? TONES[outcome.state] : 'waiting',
    status: outcome
      ? [[{ bold: outcomeText(attention) }], ...(outcome.note ? [[outcome.note]] : [])]
      : [['It waits for you.'], howToAnswer(attention)],
    buttons: outcome ? [] : buttons,
  };
}

export function outcomeText({ outcome }: Attention): string {
  if (!outcome || outcome.state === 'withdrawn') return 'Withdrawn: the agent no longer waits.';
  const verb = { allowed: 'Allowed', denied: 'Denied', answered: 'Answered' }[outcome.state];
  return `${verb} by ${outcome.by}.`;
}

/** Nobody should permit a command that reads as another. */
export function visibly(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\p{Bidi_Control}]/gu,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function howToAnswer({ number, kind }: Attention): Line {
  return kind === 'question'
    ? ['You can tell me ', { bold: `agent answer ${number} …` }]
    : [
        'You can tell me ',
        { bold: `agent allow ${number}` },
        ' or ',
        { bold: `agent deny ${number}` },
      ];
}

/** Only the oldest: they are answered one at a time. */
export function queueLines([next, ...rest]: Attention[]): Line[] {
  if (!next) return [['No agent is waiting for an answer.']];
  const { title, quote = '' } = attentionCard(next);
  return [
    [{ bold: `${title}:` }, ` ${quote}`],
    howToAnswer(next),
    ...(rest.length > 0 ? [[`After this one: ${rest.length} more.`]] : []),
  ];
}

export function fleetLines(agents: AgentView[]): Line[] {
  if (agents.length === 0) return [['There are no agents.']];
  const lines = agents
    .slice(0, MOST_LISTED)
    .map(({ name, repository, directory, health, detail, task }): Line => [
      { bold: name },
      ` in ${repository}${directory && `/${directory}`}, task #${task}${health ? `, ${health}` : ''}. ${detail}.`,
    ]);
  const more = agents.length - lines.length;
  return more > 0 ? [...lines, [`… and ${more} more, in the console.`]] : lines;
}

export function fleetHelp(repository = 'REPOSITORY'): Line[] {
  return [
    [
      'I run several agents on a repository at once: ',
      { bold: `agent start in ${repository}: tidy the README` },
      '. Say ',
      { bold: 'agents' },
      ' to list them, and ',
      { bold: 'agent help' },
      ' for the rest.',
    ],
  ];
}
