import type { types } from '@slack/bolt';
import {
  type CardButton,
  type ChatMessage,
  choiceSchema,
  type Line,
  type Span,
} from '@rookery/schemas';
import { z } from 'zod';
import { NOTE_LIMIT, QUOTE_LIMIT, spanText, summarize, TONE_MARKS, truncate } from '../chat';

/** What a button hands back when it is pressed. */
export const buttonValueSchema = z.object({
  choice: choiceSchema,
  prompt: z.object({ title: z.string(), label: z.string() }).optional(),
});
type ButtonValue = z.infer<typeof buttonValueSchema>;

export const NOTE_FIELD = 'note';

/** Everything is rich text or plain text. Slack parses neither, so users' words stay words. */
export function renderForSlack(
  message: ChatMessage,
  timezone: string,
): { text: string; blocks: types.KnownBlock[] } {
  const text = truncate(summarize(message, timezone), 750)
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
  const section = (lines: Line[]): types.RichTextSection => ({
    type: 'rich_text_section',
    elements: lines
      .flatMap((line, index) => (index === 0 ? line : ['\n', ...line]))
      .filter((span) => span !== '')
      .map((span) => element(span, timezone)),
  });
  if ('lines' in message) {
    return { text, blocks: [{ type: 'rich_text', elements: [section(message.lines)] }] };
  }

  const { title, facts, quote, tone, status, buttons } = message.card;
  const body: types.RichTextBlockElement[] = [];
  if (facts.length > 0) {
    body.push(section(facts.map(({ label, value }) => [{ bold: `${label}: ` }, ...value])));
  }
  if (quote) {
    body.push({
      type: 'rich_text_quote',
      elements: [{ type: 'text', text: truncate(quote, QUOTE_LIMIT) }],
    });
  }
  const [headline = [], ...rest] = status;
  const blocks: types.KnownBlock[] = [{ type: 'header', text: plain(title, 150) }];
  if (body.length > 0) blocks.push({ type: 'rich_text', elements: body });
  blocks.push({
    type: 'rich_text',
    elements: [section([[`${TONE_MARKS[tone]} `, ...headline], ...rest])],
  });
  if (buttons.length > 0) blocks.push({ type: 'actions', elements: buttons.map(button) });
  return { text, blocks };
}

export function renderNoteModal(
  prompt: { title: string; label: string },
  metadata: string,
): types.ModalView {
  return {
    type: 'modal',
    callback_id: NOTE_FIELD,
    private_metadata: metadata,
    title: plain(prompt.title, 24),
    submit: plain(prompt.title, 24),
    close: plain('Back', 24),
    blocks: [
      {
        type: 'input',
        block_id: NOTE_FIELD,
        optional: true,
        label: plain(prompt.label, 2000),
        element: {
          type: 'plain_text_input',
          action_id: NOTE_FIELD,
          multiline: true,
          max_length: NOTE_LIMIT,
        },
      },
    ],
  };
}

function element(span: Span, timezone: string): types.RichTextElement {
  const text = spanText(span, timezone);
  if (typeof span === 'string') return { type: 'text', text };
  if ('bold' in span) return { type: 'text', text, style: { bold: true } };
  if ('link' in span) return { type: 'link', url: span.link, text };
  if ('pingSlackGroup' in span) return { type: 'usergroup', usergroup_id: span.pingSlackGroup };
  if ('time' in span) {
    const timestamp = Math.floor(span.time / 1000);
    return { type: 'date', timestamp, format: '{date_short} at {time}', fallback: text };
  }
  return span.ping.platform === 'slack'
    ? { type: 'user', user_id: span.ping.id }
    : { type: 'text', text };
}

function button(
  { label, choice, style, confirm, notePrompt }: CardButton,
  index: number,
): types.Button {
  const value: ButtonValue = { choice };
  if (notePrompt) value.prompt = { title: label, label: notePrompt };
  return {
    type: 'button',
    // Slack refuses a card on which two buttons share an id.
    action_id: `choice-${index}`,
    text: plain(label, 75),
    value: JSON.stringify(value),
    style,
    confirm: confirm
      ? {
          title: plain(label, 100),
          text: plain(confirm, 300),
          confirm: plain(label, 30),
          deny: plain('Back', 30),
        }
      : undefined,
  };
}

function plain(text: string, limit: number): types.PlainTextElement {
  return { type: 'plain_text', text: truncate(text, limit), emoji: false };
}
