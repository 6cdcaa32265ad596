import type { Command, FleetCommand, MessageBody } from '@rookery/schemas';
import { plainText } from '../commands';
import { MAX_HTML_LENGTH, MAX_TEXT_LENGTH } from '../commands/limits';

const NAME = String.raw`@?([a-z][\w-]*)`;
const NUMBER = String.raw`#?(\d{1,9})`;
const THEN = String.raw`(?:\s*:\s*|\s+)`;
const END = String.raw`\s*[.!?]?`;

const USAGE = `I understand these, each after "agent":
start [interactive] [named NAME] [in REPOSITORY[/DIRECTORY]]: TASK
list, or queue
message NAME: TEXT
suspend, resume, restart, kill or purge NAME
rename NAME to NEW-NAME
move NAME to REPOSITORY[/DIRECTORY]
allow NUMBER, deny NUMBER [REASON], or answer NUMBER TEXT
note REPOSITORY: TEXT, page REPOSITORY URL, or forget NUMBER`;

type Parts = (string | undefined)[];

/** Each form, without the word "agent". */
const FORMS: [pattern: string, read: (parts: Parts) => FleetCommand][] = [
  [`(list|queue)${END}`, ([verb]) => ({ action: lower<'list'>(verb) })],
  [
    String.raw`(?:start|create)(?:\s+(interactive|headless))?(?:\s+named\s+${NAME})?(?:\s+in\s+([^\s:]+))?\s*:\s*(.+)`,
    ([mode = 'headless', name, place, text = '']) => ({
      action: 'create',
      mode: lower(mode),
      name,
      ...placeOf(place),
      text,
    }),
  ],
  [
    String.raw`(?:message|tell)\s+${NAME}${THEN}(.+)`,
    ([name = '', text = '']) => ({ action: 'message', name, text }),
  ],
  [
    String.raw`(suspend|resume|restart|kill|purge)\s+${NAME}${END}`,
    ([verb, name = '']) => ({ action: lower<'kill'>(verb), name }),
  ],
  [
    String.raw`rename\s+${NAME}\s+(?:to\s+)?${NAME}${END}`,
    ([name = '', to = '']) => ({ action: 'rename', name, to }),
  ],
  [
    String.raw`move\s+${NAME}\s+(?:to\s+)?(\S+?)${END}`,
    ([name = '', place]) => ({ action: 'move', name, ...placeOf(place) }),
  ],
  // Nothing may follow "allow": "allow 3 only if…" must not pass for a plain yes.
  [String.raw`allow\s+${NUMBER}[.!]?`, ([number]) => ({ action: 'allow', number: Number(number) })],
  [
    String.raw`(deny|answer)\s+${NUMBER}(?:${THEN}(.+)|${END})`,
    ([verb, number, text]) => ({ action: lower<'deny'>(verb), number: Number(number), text }),
  ],
  [
    String.raw`(note|page)\s+([^\s:]+)${THEN}(.+)`,
    ([verb, repository = '', content = '']) => ({
      action: lower<'note'>(verb),
      repository,
      content,
    }),
  ],
  [
    String.raw`forget\s+${NUMBER}${END}`,
    ([number]) => ({ action: 'forget', number: Number(number) }),
  ],
];
const VERBS =
  /^(help|start|create|message|tell|suspend|resume|restart|kill|purge|rename|move|allow|deny|answer|note|page|forget)(?![\w-])/i;

/** Undefined if the message is not about the fleet. */
export function readFleetCommand(body: MessageBody): Command | undefined {
  if (body.text.length > MAX_TEXT_LENGTH || (body.html ?? '').length > MAX_HTML_LENGTH)
    return undefined;
  const text = plainText(body).trim();
  if (/^(list\s+)?agents[.!?]?$/i.test(text))
    return { intent: 'fleet', command: { action: 'list' } };
  // Only with a hyphen, as every given name has: "@ann should join" is not for an agent.
  const [, name, words] = /^@([a-z]+(?:-[a-z\d]+)+)[\s:,]+(.+)$/is.exec(text) ?? [];
  if (name && words) return { intent: 'fleet', command: { action: 'message', name, text: words } };
  const [, rest] = /^agents?\s+(.+)$/is.exec(text) ?? [];
  if (!rest) return undefined;
  for (const [pattern, read] of FORMS) {
    const match = new RegExp(`^${pattern}$`, 'is').exec(rest);
    if (match) return { intent: 'fleet', command: read(match.slice(1)) };
  }
  return VERBS.test(rest) ? { intent: 'unclear', question: USAGE } : undefined;
}

/** `api/src/auth`: a repository, and a directory in it. */
export function placeOf(text: string | undefined): { repository?: string; directory?: string } {
  const [repository, ...folders] = text?.split('/') ?? [];
  return { repository: repository || undefined, directory: folders.join('/') || undefined };
}

/** For a word that a pattern has already limited to these. */
function lower<Known extends string>(word = ''): Known {
  return word.toLowerCase() as Known;
}
