import type { Card, CardButton, Line } from '@rookery/schemas';
import { NOTE_LIMIT, QUOTE_LIMIT, spanText, truncate } from '../chat';

export const NOTE_FIELD = 'note';

/** Teams hides the actions of a card, or of a set, after the sixth. */
const ACTIONS_SHOWN = 6;

const TONE_STYLES: Record<Card['tone'], string> = {
  waiting: 'warning',
  good: 'good',
  bad: 'attention',
  neutral: 'emphasis',
};

/** All text goes in TextRuns. TextBlock and FactSet would read users' words as Markdown. */
export function renderAdaptiveCard(card: Card, key: string, timezone: string): object {
  const text = (line: Line, style: object = {}): object => ({
    type: 'RichTextBlock',
    spacing: 'Small',
    inlines: line.map((span) => ({
      type: 'TextRun',
      text: spanText(span, timezone),
      ...(typeof span !== 'string' && 'bold' in span && { weight: 'Bolder' }),
      ...(typeof span !== 'string' &&
        'link' in span && { selectAction: { type: 'Action.OpenUrl', url: span.link } }),
      ...style,
    })),
  });
  const fact = ({ label, value }: Card['facts'][number]): object => ({
    type: 'ColumnSet',
    spacing: 'Small',
    columns: [
      { type: 'Column', width: '96px', items: [text([label], { isSubtle: true })] },
      { type: 'Column', width: 'stretch', items: [text(value)] },
    ],
  });
  const box = (style: string, lines: Line[]): object => ({
    type: 'Container',
    style,
    items: lines.map((line) => text(line)),
  });

  const action = ({ label, choice, style, confirm, notePrompt }: CardButton): object => {
    const look = {
      title: label,
      style: style && { primary: 'positive', danger: 'destructive' }[style],
    };
    const submit = { ...look, data: { choice } };
    const execute = {
      type: 'Action.Execute',
      verb: 'choose',
      ...submit,
      fallback: { type: 'Action.Submit', ...submit },
    };
    if (!confirm && !notePrompt) return execute;
    const question = notePrompt
      ? {
          type: 'Input.Text',
          id: NOTE_FIELD,
          label: notePrompt,
          isMultiline: true,
          maxLength: NOTE_LIMIT,
        }
      : text([confirm ?? '']);
    return {
      type: 'Action.ShowCard',
      ...look,
      title: `${label}…`,
      card: { type: 'AdaptiveCard', body: [question], actions: [execute] },
    };
  };

  const actions = card.buttons.map(action);
  const sets: object[] = [];
  while (actions.length > ACTIONS_SHOWN) {
    sets.push({ type: 'ActionSet', actions: actions.splice(0, ACTIONS_SHOWN) });
  }

  return {
    type: 'AdaptiveCard',
    version: '1.5',
    body: [
      // The id is how the card is recognised again after a lost answer.
      { ...text([{ bold: card.title }], { size: 'Medium' }), id: key },
      ...card.facts.map(fact),
      ...(card.quote ? [box('emphasis', [[truncate(card.quote, QUOTE_LIMIT)]])] : []),
      box(TONE_STYLES[card.tone], card.status),
      ...sets,
    ],
    actions,
  };
}
